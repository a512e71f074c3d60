import { readdirSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { FORMATS } from '../../src/core/formats/index.ts';
import { Revision } from '../../src/core/formats/pdf/file/revision.ts';
import { Store } from '../../src/core/formats/pdf/file/store.ts';
import { CONTEXT } from '../../src/core/formats/pdf/file/values.ts';
import { Update } from '../../src/core/formats/pdf/write/update.ts';
import { compareOriginal } from '../../src/core/verify/original.ts';
import { findPairs } from '../../src/utility/worker/pairs.ts';
import { pdf } from '../support/documents.ts';
import { newFile, newFolder, writeIn } from '../support/files.ts';
import { colleague, reportOn, signed } from '../support/formats.ts';
import { pixel } from '../support/png.ts';

async function pairsIn(folder, outputFolder) {
  const files = readdirSync(folder).map((name) => path.join(folder, name));
  return (await findPairs(files, outputFolder)).map(
    ({ original, signed, format }) => `${path.basename(original)} ${path.basename(signed)} ${format}`,
  );
}

test('originals are paired by the names that each format gives, here and in the output folder', async () => {
  const [folder, out] = [newFolder(), newFolder()];
  for (const name of [
    'a.xml',
    'a.xml.dcarcsf',
    'a.xml.veo',
    'b.xml',
    'c.xml.dcarcsf',
    'd.txt',
    'd.signed.txt',
  ])
    writeIn(folder, name);
  writeIn(folder, 'e.png', pixel());
  writeIn(folder, 'e.signed.png', await signed(pixel(), 'png'));
  writeIn(out, 'b.xml.dcarcsf');
  const beside = ['a.xml a.xml.dcarcsf dcarcsf', 'a.xml a.xml.veo veo', 'e.png e.signed.png png'];
  expect(await pairsIn(folder)).toEqual(beside);
  expect((await pairsIn(folder, out)).sort()).toEqual([...beside, 'b.xml b.xml.dcarcsf dcarcsf'].sort());
  expect(await pairsIn(folder, folder)).toEqual(beside);
});

test('a signed original is paired too, where it can be compared with its copy', async () => {
  const folder = newFolder();
  const [image, document] = [await signed(pixel(), 'png'), await signed(pdf(), 'pdf')];
  writeIn(folder, 'a.pdf', document);
  writeIn(folder, 'a.pdf.dcarcsf');
  writeIn(folder, 'a.signed.pdf', document);
  writeIn(folder, 'b.png', image);
  writeIn(folder, 'b.signed.png', image);
  expect(await pairsIn(folder)).toEqual(['a.pdf a.pdf.dcarcsf dcarcsf', 'a.pdf a.signed.pdf pdf']);
});

const compared = async (original, copy) =>
  compareOriginal(newFile('original', original), await reportOn(copy));

test.each(Object.keys(FORMATS))('an original is told from an edited one, signed as %s', async (format) => {
  const original = format === 'png' ? pixel() : Buffer.from(pdf());
  const copy = await signed(original, format, { name: 'source.pdf' });
  const edited = Buffer.from(original);
  edited[20] ^= 1;
  const outcomes = [];
  for (const bytes of [original, edited, original.subarray(0, 40), ''])
    outcomes.push(await compared(bytes, copy));
  expect(outcomes).toEqual(['same', 'differs', 'differs', 'differs']);
});

test('a PDF is the same under further signatures, but not under an edit that was appended', async () => {
  const original = Buffer.from(pdf());
  const once = await signed(original, 'pdf');
  const twice = await signed(once, 'pdf', { by: colleague });
  expect([await compared(original, twice), await compared(once, twice)]).toEqual(['same', 'same']);
  for (const earlier of [original, once]) {
    const update = new Update(new Revision(new Store(earlier), earlier.length));
    update.setInCatalog('OpenAction', CONTEXT.obj({ S: 'Named', N: 'LastPage' }));
    const edited = Buffer.concat([earlier, update.toBytes()]);
    const copy = await signed(edited, 'pdf');
    expect([await compared(original, copy), await compared(edited, copy)]).toEqual(['differs', 'same']);
  }
});
