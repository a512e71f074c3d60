import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { homeFolder } from '../../src/core/base/home.ts';
import { extract, openRepository, verify, verifyAll } from '../../src/core/index.ts';
import { saveReport } from '../../src/core/report/save-report.ts';
import { noise } from '../support/content.ts';
import { CONTENT, entriesOf, signatureXml } from '../support/dcarc.ts';
import { collect, newFile, newFolder, writeIn } from '../support/files.ts';
import { ca, person, signed, trusting } from '../support/formats.ts';
import { describeWith, SHARED } from '../support/needs.ts';
import { pdfOf } from '../support/pdf.ts';
import { pixel } from '../support/png.ts';
import { extraField, pack, zip } from '../support/zip.ts';

const signature = signatureXml(person, { certificates: [person, ca] });
const GOOD = zip(entriesOf(signature));
const CHANGED = zip(entriesOf(signature, { content: 'other' }));

const entries = (files) => Object.entries(files).map(([name, data]) => ({ name, data }));
const delivery = (files, name = 'delivery.zip') =>
  newFile(name, zip(Array.isArray(files) ? files : entries(files)));

/** Each outcome as its path below the ZIP file, and its verdict or error. */
async function outcomesOf(file, options = trusting) {
  return (await collect(verifyAll([file], options))).map(({ file: name, report, error }) =>
    `${path.relative(file, name).replaceAll(path.sep, '/')} ${report?.verdict ?? error.code}`.trim(),
  );
}

test('gives one report for each signed file, at any depth, without litter', async () => {
  const file = delivery({
    'May/': '',
    'May/b.dcarcsf': CHANGED,
    'May\\deep\\c.dcarcsf': GOOD,
    'a.dcarcsf': GOOD,
    'ruined.dcarcsf': 'nothing',
    'renamed.bin': await signed('text', 'ios'),
    '__MACOSX/May/._b.dcarcsf': 'litter',
    '._a.dcarcsf': 'litter',
    'May/.DS_Store': 'litter',
  });
  expect(await outcomesOf(file)).toEqual([
    'May/b.dcarcsf invalid',
    'May/deep/c.dcarcsf valid',
    'a.dcarcsf valid',
    'renamed.bin valid',
    'ruined.dcarcsf invalid',
  ]);
  const { findings } = await verify(path.join(file, 'a.dcarcsf'), trusting);
  expect(findings.map(({ code }) => code)).not.toContain('unsigned-in-zip');
});

test('is found in a folder, under any name', async () => {
  const folder = path.dirname(delivery({ 'a.dcarcsf': GOOD }, 'delivery.zi_'));
  expect(await outcomesOf(folder)).toEqual(['delivery.zi_/a.dcarcsf valid']);
});

test('names the files that nothing signs, and compares an original', async () => {
  const file = delivery({
    'a.xml.dcarcsf': GOOD,
    'a.xml': 'edited',
    'inner.zip': zip(entries({ 'b.txt': 'text' })),
  });
  const [{ report }, ...others] = await collect(verifyAll([file], trusting));
  expect([report.verdict, others]).toEqual(['valid', []]);
  const messages = Object.fromEntries(report.findings.map(({ code, message }) => [code, message]));
  expect(messages['unsigned-in-zip']).toContain('"a.xml", "inner.zip"');
  expect(messages['original-differs']).toContain('"a.xml"');
});

const PDF = await signed(pdfOf(), 'pdf');

describe('nothing hides behind a valid file', () => {
  const unicodeName = (raw, name) => ({
    name: raw,
    extra: extraField(0x7075, Buffer.concat([pack([1, 1], [4, crc32(raw)]), Buffer.from(name)])),
  });
  test.each([
    ['a damaged file', { name: 'b.pdf', data: PDF, both: { crc: 1 } }, 'b.pdf file-failed'],
    ['a file with a password', { name: 'b.pdf', data: PDF, flags: 1 }, 'b.pdf file-failed'],
    ['an unsigned twin', { name: 'a.pdf', data: pdfOf() }, '(2) a.pdf unsigned'],
    ['a twin on Windows', { name: 'A.pdf. ', data: pdfOf() }, 'A.pdf.  unsigned'],
    ['a twin by its second name', { ...unicodeName('._é', 'a.pdf'), data: pdfOf() }, '._é unsigned'],
    ['a file among litter', { name: '__MACOSX/b.dcarcsf', data: CHANGED }, '__MACOSX/b.dcarcsf invalid'],
    ['a ZIP file', { name: 'b.zip', data: zip(entries({ 'c.dcarcsf': CHANGED })) }, 'b.zip unsigned'],
    [
      'a large file under another name',
      {
        name: 'b.bin',
        data: zip(entriesOf(signature, { content: { data: Buffer.alloc(17 << 20), method: 0 } })),
      },
      'b.bin invalid',
    ],
  ])('%s', async (_title, entry, outcome) => {
    const outcomes = await outcomesOf(delivery([{ name: 'a.pdf', data: PDF }, entry]));
    expect(outcomes.sort()).toEqual(['a.pdf valid', outcome].sort());
  });

  test('a ZIP file inside is named as not checked', async () => {
    const file = delivery({ 'a.pdf': PDF, 'b.zip': zip(entries({ 'c.dcarcsf': GOOD })) });
    const { findings } = await verify(path.join(file, 'b.zip'), trusting);
    expect(findings[0].message).toContain('not checked');
  });
});

describe('a file that is two things at once is not valid', () => {
  const inExtraField = extraField(0x4141, Buffer.from(pdfOf()));
  const [first, ...rest] = entriesOf(signature);
  const alsoPdf = zip([{ ...first, extra: inExtraField }, ...rest]);
  const appended = (bytes) => zip(entries({ 'a.dcarcsf': GOOD }), { prefix: bytes });

  test('a .dcarcsf file that opens as a PDF', async () => {
    expect(await outcomesOf(newFile('a.dcarcsf', alsoPdf))).toEqual(['valid']);
    expect(await outcomesOf(newFile('a.pdf', alsoPdf))).toEqual(['indeterminate']);
    expect(await outcomesOf(newFile('a.pdf', GOOD))).toEqual(['valid']);
  });

  test('a ZIP file after a PDF or an image', async () => {
    expect(await outcomesOf(newFile('a.zip', appended(pdfOf())))).toEqual(['unsigned']);
    expect(await outcomesOf(newFile('a.zip', appended(PDF)))).toEqual(['indeterminate']);
    expect(await outcomesOf(newFile('a.zip', appended(await signed(pixel(), 'png'))))).toEqual(['invalid']);
  });
});

test.each([
  ['is named as a PDF', 'a.pdf', { 'a.pdf': PDF, '.DS_Store': pdfOf() }, 'unsigned'],
  ['is part of a .dcarcsf file', 'a.zip', { content: PDF, signature }, 'unsigned'],
  [
    'is a bundle zipped again',
    'a.evidence (1).zip',
    { 'a/a.dcarcsf': GOOD, 'a/sealbench-evidence.json': '{}' },
    'unsigned',
  ],
  ['is a VEO in a folder', 'a.zip', { 'out/a.veo/VEOContent.xml': '', 'out/a.veo/a.pdf': PDF }, 'invalid'],
  ['is a VEO in small letters', 'a.zip', { 'a.veo/veocontent.xml': '', 'a.veo/a.pdf': PDF }, 'invalid'],
  ['is a VEO without its XML', 'a.zip', { 'a.veo/VEOReadme.txt': '', 'a.veo/a.pdf': PDF }, 'invalid'],
  ['has no signed file', 'a.zip', { 'a.xml': CONTENT }, 'unsigned'],
  ['has only a PDF that nobody signed', 'a.zip', { 'a.pdf': pdfOf() }, 'unsigned'],
  ['has only litter', 'a.zip', { '__MACOSX/._a.dcarcsf': 'litter' }, 'unsigned'],
  ['is an Office file', 'a.docx', { '[Content_Types].xml': '', 'word/a.dcarcsf': GOOD }, 'unsigned'],
  ['is named as a signed file', 'a.dcarcsf', { 'a.dcarcsf': GOOD }, 'invalid'],
])('is no folder if it %s', async (_title, name, files, verdict) => {
  expect(await outcomesOf(delivery(files, name))).toEqual([verdict]);
});

test('no name leads out of it, and twins are both reported', async () => {
  const twins = [
    { name: 'a.dcarcsf', data: GOOD },
    { name: 'A.dcarcsf', data: CHANGED },
  ];
  const file = delivery([...twins, ...entries({ '../b.dcarcsf': CHANGED, '/c.dcarcsf': CHANGED })]);
  writeIn(path.dirname(file), 'b.dcarcsf', GOOD);
  expect(await outcomesOf(file)).toEqual([
    '(2) A.dcarcsf invalid',
    '_/b.dcarcsf invalid',
    'a.dcarcsf valid',
    'c.dcarcsf invalid',
  ]);
});

test('reads names as Windows, WinRAR and macOS write them', async () => {
  const legacy = Buffer.from('Gr\x94\xe1e.dcarcsf', 'latin1');
  const unicode = extraField(0x7075, Buffer.concat([pack([1, 1], [4, 0]), Buffer.from('Größe.dcarcsf')]));
  for (const entry of [
    { name: legacy },
    { name: legacy, extra: unicode },
    { name: 'Größe.dcarcsf', descriptor: 'signed' },
  ])
    expect(await outcomesOf(delivery([{ ...entry, data: GOOD }]))).toEqual(['Größe.dcarcsf valid']);
});

describe('is refused with a next step', () => {
  const good = { name: 'a.dcarcsf', data: GOOD };
  test.each([
    ['a password', [{ ...good, flags: 1 }], /password/],
    ['a wrong checksum', [{ ...good, both: { crc: 1 } }], /checksum/],
    ['an entry that only some programs see', [good, { ...good, data: CHANGED, unlisted: true }], /unlisted/],
    [
      'too many bytes',
      [good, ...['b', 'c'].map((name) => ({ name, data: '', both: { size: 3e9 } }))],
      /4 GB/,
    ],
  ])('for %s', async (_title, files, cause) => {
    const [{ error }, ...others] = await collect(verifyAll([delivery(files)], trusting));
    expect([error.message, others]).toEqual([expect.stringMatching(cause), []]);
    expect(error.message).toContain('Unpack');
  });
});

test('a large file is unpacked to a temporary one, which is removed', async () => {
  const content = Buffer.alloc(17 << 20, noise(1000));
  const large = zip(
    entriesOf(signatureXml(person, { content, certificates: [person, ca] }), {
      content: { data: content, method: 0 },
    }),
  );
  expect(await outcomesOf(delivery({ 'a.dcarcsf': large }))).toEqual(['a.dcarcsf valid']);
  expect(readdirSync(path.join(homeFolder(), 'window', 'scratch'))).toEqual([]);
});

test('a ZIP file that is replaced is read anew', async () => {
  const file = delivery({ 'a.dcarcsf': GOOD });
  expect(await outcomesOf(file)).toEqual(['a.dcarcsf valid']);
  writeFileSync(file, zip(entries({ 'a.dcarcsf': CHANGED, 'b.dcarcsf': GOOD })));
  expect(await outcomesOf(file)).toEqual(['a.dcarcsf invalid', 'b.dcarcsf valid']);
});

test('damage anywhere never makes a changed file valid, or fails without a cause', async () => {
  const whole = zip(entries({ 'a.dcarcsf': CHANGED, 'b/c.dcarcsf': CHANGED }));
  const place = fc.oneof(fc.nat(60), fc.integer({ min: whole.length - 150, max: whole.length - 1 }));
  await fc.assert(
    fc.asyncProperty(place, fc.nat(255), async (at, byte) => {
      const outcomes = await outcomesOf(newFile('a.zip', Buffer.from(whole).fill(byte, at, at + 1)));
      expect(outcomes).not.toEqual([]);
      for (const outcome of outcomes) expect(outcome).toMatch(/(invalid|unsigned|file-failed)$/);
    }),
    { seed: 14, numRuns: 150 },
  );
});

test('its files can be extracted and kept by their paths', async () => {
  const file = delivery({ 'May/a.dcarcsf': GOOD, 'b.dcarcsf': CHANGED, 'note.txt': 'hello' });
  await expect(extract(file, { ...trusting, out: newFolder() })).rejects.toThrow(
    /Name one, as in "delivery.zip.May/,
  );
  const { output } = await extract(path.join(file, 'May', 'a.dcarcsf'), { ...trusting, out: newFolder() });
  expect(readFileSync(output, 'utf8')).toBe(CONTENT);

  const repository = await openRepository({ folder: newFolder() });
  const records = (await collect(repository.receiveAll([file], trusting))).map(({ record }) => record);
  expect(records.map(({ name, verdict }) => `${name} ${verdict}`)).toEqual([
    'a.dcarcsf valid',
    'b.dcarcsf invalid',
  ]);
  expect(records[0].findings.map(({ code }) => code)).toContain('unsigned-in-zip');
  const copy = path.join(newFolder(), 'copy');
  await repository.savePackage(records[0].id, copy);
  expect(readFileSync(copy)).toEqual(GOOD);
  await repository.close();
});

test('neither a report nor content is saved over it', async () => {
  const file = delivery({ 'a.dcarcsf': zip(entriesOf(signature, { filename: 'delivery.zip' })) });
  const [member, before] = [path.join(file, 'a.dcarcsf'), readFileSync(file)];
  await expect(saveReport(file, 'report', [{ file: member }], true)).rejects.toThrow(/would replace/);
  const options = { ...trusting, out: path.dirname(file), overwrite: true };
  await expect(extract(member, options)).rejects.toThrow(/would replace/);
  expect(readFileSync(file)).toEqual(before);
});

describeWith(['../shared'], 'a delivery from the field', () => {
  test('holds one valid file and one that was changed', async () => {
    const field = (name) => path.join(SHARED, 'data/field', name);
    const options = {
      anchors: [field('root.pem')],
      certificates: [field('ca.pem')],
      revocation: false,
      offline: true,
    };
    expect(await outcomesOf(field('delivery.zip'), options)).toEqual([
      'cost.xml.dcarcsf valid',
      'schedule.xml.dcarcsf invalid',
    ]);
  });
});
