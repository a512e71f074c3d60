import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/needs.ts';

/** A string that is followed by the function of a test or a group. */
const TITLE = /(['"])((?:(?!\1).)+)\1,\s*(?:async )?\([^)]*\) =>/g;

const read = (...names) => readFileSync(path.join(ROOT, ...names), 'utf8');

test('every test that the conformance table names exists', () => {
  const rows = read('docs/engineers/conformance.md').match(/^\|.*/gm).slice(2);
  expect(rows.length).toBeGreaterThan(0);
  for (const row of rows) {
    const [file, ...names] = Array.from(row.matchAll(/`([^`]+)`/g), ([, quoted]) => quoted);
    const titles = Array.from(read('test/core', file).matchAll(TITLE), ([, , title]) => title);
    expect(names, row).not.toEqual([]);
    expect(
      names.filter((name) => !titles.includes(name)),
      file,
    ).toEqual([]);
  }
});
