import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { openAhead } from '../../src/core/files/open-ahead.ts';
import { newFolder, writeIn } from '../support/files.ts';

const folder = newFolder();
const texts = Array.from({ length: 30 }, (_, index) => `file ${index}`.padEnd(index === 4 ? 1 << 20 : 0));
const files = texts.map((text, index) => writeIn(folder, `${100 + index}.txt`, text));

/** A clock that moves by `step` each time that it is read. */
function clock(step) {
  let time = 0;
  return () => (time += step);
}

describe.each([
  ['a quick disk', 0.5],
  ['a disk that soon proves slow', 10],
  ['a very slow disk', 100],
])('on %s', (_disk, step) => {
  test('gives the files in order, with a failure in its place', async () => {
    const seen = [];
    const paths = [files[29], path.join(folder, 'absent'), folder];
    for await (const { input, error } of openAhead(paths, clock(step)))
      seen.push(error?.code ?? String(await input.read(0, input.size)));
    expect(seen).toEqual(['file 29', 'file-missing', ...texts]);
  });

  test('has closed them all once the caller stops', async () => {
    const inputs = [];
    for await (const { input } of openAhead([folder], clock(step))) if (inputs.push(input) === 12) break;
    for (const input of inputs)
      await expect(input.assertUnchanged()).rejects.toMatchObject({ code: 'file-failed' });
  });
});

test('lets other events be heard in a batch that never has to wait', async () => {
  let isHeard = false;
  setImmediate(() => (isHeard = true));
  const heard = [];
  for await (const { error } of openAhead(files.slice(5), clock(0.5))) heard.push(error ?? isHeard);
  expect([heard[0], heard.at(-1)]).toEqual([false, true]);
});
