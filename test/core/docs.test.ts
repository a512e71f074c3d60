import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { FINDING_EFFECTS } from '../../src/core/report/findings.ts';
import { ROOT } from '../support/needs.ts';

const read = (file) => readFileSync(path.join(ROOT, file), 'utf8');
const [findings, errors] = read('docs/engineers/codes.md').split('## Errors');

test('the manual lists exactly the finding codes', () => {
  const firstCells = findings.match(/^\|[^|]+/gm).join();
  expect(firstCells.match(/(?<=`)[a-z0-9-]+(?=`)/g).sort()).toEqual(Object.keys(FINDING_EFFECTS).sort());
});

test('the manual lists exactly the error codes', () => {
  expect(errors.match(/(?<=`)[a-z0-9-]+(?=`)/g).sort()).toEqual(
    read('src/core/base/errors.ts')
      .match(/(?<=\| ')[^']+/g)
      .sort(),
  );
});
