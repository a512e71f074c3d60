// A file that another program changes while Sealbench reads it gets no verdict, and nothing is made of it.
import { randomBytes } from 'node:crypto';
import { readdirSync, renameSync, rmSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { extract, sign, verify } from '../../src/core/index.ts';
import { bundleWith } from '../support/costly.ts';
import { newFile, newFolder } from '../support/files.ts';
import { ca, person, signed, trusting } from '../support/formats.ts';
import { signerOf } from '../support/pki.ts';
import { chunk, pixel } from '../support/png.ts';
import { newRepository } from '../support/repository.ts';
import { zip } from '../support/zip.ts';

const image = pixel(chunk('teSt', randomBytes(4 << 20)));
const files = {};
for (const format of ['dcarcsf', 'png', 'veo', 'veo3', 'ios']) files[format] = await signed(image, format);
const bundle = zip(bundleWith({ file: files.dcarcsf }));

describe.each([
  ['is written over', (file) => writeFileSync(file, Buffer.alloc(4 << 20), { flag: 'r+' })],
  ['is cut short', (file) => truncateSync(file, 10)],
  ['is deleted', (file) => rmSync(file)],
  ['is replaced, as an editor saves', (file) => renameSync(newFile('new', 'other'), file)],
])('a file that %s in mid-read', (_title, change) => {
  async function expectStopped(bytes, work) {
    const [file, out] = [newFile('file', bytes), newFolder()];
    // A file's time is kept to a few milliseconds at best.
    utimesSync(file, 0, 0);
    let changes = 0;
    const onProgress = () => changes++ === 0 && change(file);
    await expect(work(file, { ...trusting, out, onProgress })).rejects.toMatchObject({
      code: 'file-changed',
    });
    expect(readdirSync(out)).toEqual([]);
  }

  test.each(Object.keys(files))('is not signed as %s', (format) =>
    expectStopped(image, (file, options) => sign(file, signerOf(person, [ca]), { ...options, format })),
  );

  test.each(Object.entries({ ...files, bundle }))(
    'is not verified or extracted as %s',
    async (_kind, bytes) => {
      await expectStopped(bytes, verify);
      await expectStopped(bytes, extract);
    },
  );

  test('is not received', async () => {
    const repository = await newRepository();
    await expectStopped(files.dcarcsf, (file, options) => repository.receive(file, options));
    expect(await repository.list()).toMatchObject({ total: 0 });
  });
});
