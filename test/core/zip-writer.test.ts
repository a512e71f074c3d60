import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { InputFile } from '../../src/core/files/input-file.ts';
import { readDirectory } from '../../src/core/zip/directory.ts';
import { readEntry } from '../../src/core/zip/entry.ts';
import { checkLayout } from '../../src/core/zip/layout.ts';
import { ZipWriter } from '../../src/core/zip/writer.ts';
import { noise, text } from '../support/content.ts';
import { collect, newFile } from '../support/files.ts';

const json = (name) => JSON.parse(readFileSync(new URL(`../../${name}`, import.meta.url), 'utf8'));

test.each(['archiver', 'zip-stream', 'compress-commons'])(
  '%s, whose private members the writer uses, is pinned and installed once',
  (name) => {
    const installed = Object.entries(json('package-lock.json').packages)
      .filter(([place]) => place.endsWith(`node_modules/${name}`))
      .map(([, { version }]) => version);
    expect(installed).toEqual([json('package.json').dependencies[name]]);
  },
);

test("archiver's records describe the data that went past it", async () => {
  const contents = { empty: Buffer.alloc(0), 'folder/größe.txt': text(300_000), noise: noise(70_000) };
  const writer = new ZipWriter();
  const pieces = [];
  for (const [name, bytes] of Object.entries(contents))
    pieces.push(...(await collect(writer.entry(name, [Buffer.from(bytes)]))));
  pieces.push(await writer.closingRecords());

  await InputFile.use(newFile('a.zip', Buffer.concat(pieces)), async (input) => {
    const directory = await readDirectory(input, 10);
    await checkLayout(input, directory);
    expect(directory.entries.map(({ name }) => name)).toEqual(Object.keys(contents));
    for (const entry of directory.entries)
      expect((await readEntry(input, entry)).equals(contents[entry.name])).toBe(true);
  });
});
