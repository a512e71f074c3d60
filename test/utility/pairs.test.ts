import { readdirSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { findPairs } from '../../src/utility/worker/pairs.ts';
import { newFolder, writeIn } from '../support/files.ts';
import { signed } from '../support/formats.ts';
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

test('a file that is signed itself is no original, so its own verdict is not hidden', async () => {
  const folder = newFolder();
  writeIn(folder, 'a.dcarcsf', await signed('costs', 'dcarcsf'));
  writeIn(folder, 'a.dcarcsf.dcarcsf');
  expect(await pairsIn(folder)).toEqual([]);
});
