import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { expandWildcards } from '../../src/cli/options/wildcards.ts';
import { newFolder, writeIn } from '../support/files.ts';
import { sealbench } from '../support/run.ts';

function folderOf(...names) {
  const folder = newFolder();
  for (const name of names) writeIn(folder, name);
  return folder;
}
const below = (folder, files) => files.map((file) => path.relative(folder, file).replaceAll(path.sep, '/'));

describe('wildcards', () => {
  const folder = folderOf(
    'a.xlsx',
    'b [1].xlsx',
    '~$a.xlsx',
    'a.xlsx.dcarcsf',
    'axlsx',
    'May/c.xlsx',
    'June/d.csv',
  );

  test.each([
    ['*.xlsx', ['a.xlsx', 'b [1].xlsx']],
    ['?.xlsx', ['a.xlsx']],
    ['b [1].*', ['b [1].xlsx']],
    ['*/*.xlsx', ['May/c.xlsx']],
    ['*/d.csv', ['June/d.csv']],
    ['~$*', ['~$a.xlsx']],
    ['absent.xlsx', ['absent.xlsx']],
  ])('%s', (pattern, names) => {
    expect(below(folder, expandWildcards([path.join(folder, pattern)]))).toEqual(names);
  });

  test('that match nothing are an error', () => {
    expect(() => expandWildcards([path.join(folder, '*.mpp')])).toThrow(/No file matches/);
  });
});

describe('sign FOLDER', () => {
  test('takes the files at any depth, and in the next round leaves its own work alone', async () => {
    const folder = folderOf('a.xml', 'May/b.xml', '~$a.xml', 'Thumbs.db', '.git/c');
    for (const more of [[], ['--force']]) {
      const { status, lines } = await sealbench(['sign', folder, '--practice', '--json', ...more]);
      expect([
        status,
        below(
          folder,
          lines.map(({ file }) => file),
        ),
      ]).toEqual([0, ['May/b.xml.dcarcsf', 'a.xml.dcarcsf']]);
    }
    const { status, lines } = await sealbench(['verify', '*.dcarcsf', '--json'], { cwd: folder });
    expect([status, lines.map(({ file }) => file)]).toEqual([0, ['a.xml.dcarcsf']]);
  });

  test('takes --out as a folder, even for one file', async () => {
    const out = path.join(newFolder(), 'signed');
    await sealbench(['sign', folderOf('a.xml'), '--practice', '--out', out]);
    expect(readdirSync(out)).toEqual(['a.xml.dcarcsf']);
  });

  test('fails where there is nothing to sign', async () => {
    const folder = folderOf('.DS_Store');
    const { status, stderr } = await sealbench(['sign', folder, '--practice']);
    expect([status, stderr]).toEqual([2, expect.stringContaining('holds no files to sign')]);
    expect(existsSync(path.join(folder, '.DS_Store.dcarcsf'))).toBe(false);
  });
});
