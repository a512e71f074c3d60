import { expect, test } from 'vitest';
import { datasetZip, SMALL_TOTALS, smallTables } from '../support/cost-dataset.ts';
import { docx, pdf } from '../support/documents.ts';
import { newFile } from '../support/files.ts';
import { replaced, signed } from '../support/formats.ts';
import { sealbench } from '../support/run.ts';

const DATASET = datasetZip(smallTables());

async function shown(name, bytes) {
  const file = newFile(name, bytes);
  const { status, lines, stderr } = await sealbench(['show', file, '--json']);
  expect({ status, stderr, lines }).toMatchObject({ status: 0, stderr: '', lines: [{ file }] });
  return lines[0];
}

test('show gives the totals of a cost dataset, and its WBS', async () => {
  const { kind, totals, findings, wbs } = await shown('costs.zip', DATASET);
  expect({ kind, totals, findings }).toEqual({ kind: 'cost-dataset', totals: SMALL_TOTALS, findings: [] });
  expect(wbs).toMatchObject([
    { level: 1, ...SMALL_TOTALS },
    { id: '1.1', level: 2, cv: -200 },
    { name: 'Line', cpi: 1.6 },
  ]);
});

test.each(['dcarcsf', 'veo', 'veo3', 'ios'])('show reads the content of a signed %s', async (format) => {
  const file = await signed(DATASET, format, { name: 'costs.zip' });
  expect(await shown('received', file)).toMatchObject({
    totals: SMALL_TOTALS,
    content: { name: 'costs.zip' },
    findings: [],
  });
});

test('show gives no totals for a signed file that was changed, or a dataset that it cannot read', async () => {
  const forged = await shown('costs.zip.dcarcsf', replaced(await signed(DATASET, 'dcarcsf'), /$/, 'more'));
  const broken = await shown('costs.zip', datasetZip({ ...smallTables(), ACWP_ToDate: '[{' }));
  expect(
    [forged, broken].map(({ totals, tasks, findings }) => [totals, tasks, findings.map(({ code }) => code)]),
  ).toEqual([
    [undefined, undefined, ['content-not-shown']],
    [undefined, undefined, ['summary-unavailable']],
  ]);
});

test('show prints the summary and then its warnings, and still exits 0', async () => {
  const tables = { ...smallTables(), Risks: [] };
  tables.DatasetMetadata.ProgramName = 'Kite\x1b[31m';
  tables.ACWP_ToDate[0].ControlAccountID = 'CA-X';
  const { status, stdout } = await sealbench(['show', newFile('costs.zip', datasetZip(tables))]);
  expect(status).toBe(0);
  for (const line of [
    /Marking +CUI\n +Program +Kite\\u001b\[31m\n/,
    /Not read +"Risks.json"/,
    /EAC +\$1,650\n +CV +-\$50\n/,
    /1\.2 Line +\$400 +\$400 +\$250 +\$600 +\$500 /,
    /Not in the WBS +\$0 +\$0 +\$700 /,
    /Warning +ACWP_ToDate refers to ControlAccountID "CA-X".* This rests on .*\[reference-dangling]\n$/,
  ])
    expect(stdout).toMatch(line);
});

test('show points out text that cannot be seen in a PDF, and in a signed Word file', async () => {
  const word = docx('<w:p><w:r><w:rPr><w:color w:val="FFFFFF"/></w:rPr><w:t>over cost</w:t></w:r></w:p>');
  const files = {
    'a.pdf': pdf({ drawing: 'BT /F 12 Tf 1 g 72 700 Td (over cost) Tj ET' }),
    'a.docx.dcarcsf': await signed(word, 'dcarcsf', { name: 'a.docx' }),
  };
  for (const [name, bytes] of Object.entries(files))
    expect((await shown(name, bytes)).findings).toEqual([
      {
        code: 'text-unseen',
        severity: 'warning',
        message: expect.stringMatching(/cannot be seen.*over cost/),
      },
    ]);
});

test('show says so where it could not search a PDF', async () => {
  expect((await shown('a.pdf', '%PDF-1.7\nno more')).findings).toMatchObject([
    { code: 'search-incomplete', severity: 'info' },
  ]);
});

test('show exits 2 for a file that is not there', async () => {
  expect(await sealbench(['show', 'absent.zip', '--json'])).toMatchObject({
    status: 2,
    lines: [{ error: { code: 'file-missing' } }],
  });
});
