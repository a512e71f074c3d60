// Signs and checks a PDF of 10 MB, beside a command that only starts. Whole processes.
import { randomBytes } from 'node:crypto';
import { compare, type Run } from './support/measure.ts';
import { printMachine, printRow, printTimes } from './support/table.ts';
import { COMMAND, openWorkshop } from './support/workshop.ts';

const PAGES = 500;
const TAGS_ON_A_PAGE = 40;
const MAX_SECONDS_MORE = 1;

const { at, save, sign, verify } = openWorkshop();
// It makes its keys in the workshop's folder.
const { catalog, pdfOf, stream } = await import('../test/support/pdf.ts');

/** Tagged, with object streams, as Word and Acrobat save a report. */
const objects: Record<number, string> = { 1: catalog('/StructTreeRoot 50 0 R') };
const [pages, sections]: [string[], string[]] = [['3 0 R'], []];
for (let index = 0; index < PAGES; index++) {
  const page = 200 + index * (TAGS_ON_A_PAGE + 3);
  const tags = Array.from({ length: TAGS_ON_A_PAGE }, (_, tag) => page + 3 + tag);
  objects[page] = `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 612 792] /Contents ${page + 1} 0 R >>`;
  objects[page + 1] = stream(`% ${randomBytes(9900).toString('hex')}`);
  objects[page + 2] = `<< /S /Sect /P 50 0 R /K [${tags.map((tag) => `${tag} 0 R`).join(' ')}] >>`;
  for (const [mark, tag] of tags.entries())
    objects[tag] = `<< /S /P /P ${page + 2} 0 R /Pg ${page} 0 R /K ${mark} >>`;
  pages.push(`${page} 0 R`);
  sections.push(`${page + 2} 0 R`);
}
objects[2] = `<< /Type /Pages /Kids [${pages.join(' ')}] /Count ${pages.length} >>`;
objects[50] = `<< /Type /StructTreeRoot /K [${sections.join(' ')}] >>`;

const signing = (from: string, to: string): Run => ({
  command: sign(from, '--format', 'pdf', '--page', '1', '--out', at(to), '--force'),
  expected: 'VALID',
});
const runs: Record<string, Run> = {
  'Sign 10 MB': signing(save('report.pdf', pdfOf(objects, { table: 'stream' })), 'once.pdf'),
  'Verify it': { command: verify(at('once.pdf')), expected: 'VALID' },
  'Sign it a second time': signing(at('once.pdf'), 'twice.pdf'),
  'Verify both signatures': { command: verify(at('twice.pdf')), expected: 'VALID' },
};

printMachine();
const [start, ...measures] = compare([{ command: [...COMMAND, '--version'] }, ...Object.values(runs)]);
printRow('Start-up', `${start.seconds.toFixed(3)} s`);
for (const [index, work] of Object.keys(runs).entries()) {
  const { seconds, megabytes } = measures[index];
  printTimes(
    `${work} (${megabytes.toFixed(0)} MB), less start-up`,
    seconds - start.seconds,
    MAX_SECONDS_MORE,
    1,
  );
}
