import path from 'node:path';
import { expect, test } from 'vitest';
import { openingCalls } from '../../src/utility/worker/opening.ts';
import { newFolder, writeIn } from '../support/files.ts';

test('of a folder, litter and hidden folders are left out unless they are named', async () => {
  const folder = path.join(newFolder(), '.reports');
  const [report, named] = [writeIn(folder, 'March/cost.xml'), writeIn(folder, '.notes')];
  for (const litter of ['.git/config', 'March/.svn/entries', 'March/~$cost.xml', 'Thumbs.db'])
    writeIn(folder, litter);
  expect(await openingCalls.gather({ paths: [folder, named], opensZips: true })).toEqual({
    files: [report, named],
    holdsSigned: false,
    problem: null,
  });
});
