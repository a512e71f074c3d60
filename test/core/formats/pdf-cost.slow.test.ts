// A small file can have many objects share one large one. Each of these would take minutes, or gigabytes.
import { expect, test } from 'vitest';
import { reportOn } from '../../support/formats.ts';
import { catalog, field, form, page, pdfOf, signedAsManager, updated } from '../../support/pdf.ts';

const table = 'stream';
const numbers = Array.from({ length: 5000 }, (_, index) => 200 + index);
const references = numbers.map((number) => `${number} 0 R`).join(' ');
const each = (body) => Object.fromEntries(numbers.map((number) => [number, body(number)]));
const signedWith = (objects) => signedAsManager(pdfOf(objects, { table }));
const addedTo = (bytes, objects) => updated(bytes, objects, { table });

test.each(
  Object.entries({
    'a long link that is listed many times': () =>
      signedWith({ 3: page('30 0 R '.repeat(50_000)), 30: `<< /Subtype /Link /T (${'a'.repeat(1e6)}) >>` }),
    'a long name that many fields inherit': () =>
      signedWith({
        ...each(() => '<< /T 31 0 R >>'),
        6: form('30 0 R'),
        30: `<< /T 31 0 R /Kids [${references}] >>`,
        31: `(${'a'.repeat(1e6)})`,
      }),
    'millions of references': () => signedWith({ 3: page('30 0 R'), 30: `[${'1 0 R '.repeat(3e6)}]` }),
    'a large dictionary that many new fields share': () =>
      addedTo(signedWith({}), {
        ...each((number) => field(number, '/MK 30 0 R')),
        3: page(references),
        30: `<< ${numbers.map((number) => `/K${number} 1`).join(' ')} >>`,
      }),
    'new tags that share their children': () =>
      addedTo(signedWith({ 1: catalog('/StructTreeRoot 30 0 R'), 30: '<< /K [] >>' }), {
        6: form('22 0 R'),
        22: field('Third'),
        30: `<< /K [${'31 0 R '.repeat(1000)}] >>`,
        31: `<< /K [${'32 0 R '.repeat(1000)}] >>`,
        32: `<< /K [${'33 0 R '.repeat(1000)}] >>`,
        33: '<< /Obj 22 0 R >>',
      }),
  }),
)('a file with %s is given up', async (_, make) => {
  const { verdict, findings } = await reportOn(make());
  expect(verdict).not.toBe('valid');
  expect(findings.map(({ message }) => message).join()).toContain('more structure than Sealbench reads');
});
