import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { FINDING_EFFECTS } from '../../src/core/report/findings.ts';
import { CONCERN_WORDS } from '../../src/documents/concern-words.ts';
import { DOCUMENT_FINDINGS } from '../../src/documents/common/findings.ts';
import { PAGES } from '../support/manual.ts';
import { ROOT } from '../support/needs.ts';

const read = (file) => readFileSync(path.join(ROOT, file), 'utf8');
const [findings, documents, errors] = read('docs/engineers/codes.md').split(/^## (?:Documents|Errors)$/m);

test('the manual lists exactly the finding codes', () => {
  const firstCells = findings.match(/^\|[^|]+/gm).join();
  expect(firstCells.match(/(?<=`)[a-z0-9-]+(?=`)/g).sort()).toEqual(Object.keys(FINDING_EFFECTS).sort());
});

test('the manual lists exactly the codes of documents', () => {
  const firstCells = documents.match(/^\|[^|]+/gm).join();
  expect(firstCells.match(/(?<=`)[a-z-]+(?=`)/g).sort()).toEqual(
    Object.keys({ ...DOCUMENT_FINDINGS, ...CONCERN_WORDS }).sort(),
  );
});

test('the manual lists exactly the error codes', () => {
  expect(errors.match(/(?<=`)[a-z0-9-]+(?=`)/g).sort()).toEqual(
    read('src/core/base/errors.ts')
      .match(/(?<=\| ')[^']+/g)
      .sort(),
  );
});

const anchorsOf = (text) =>
  Array.from(text.matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test.each(PAGES)('every link and picture in $name leads somewhere', ({ name, text }) => {
  const links = Array.from(text.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g));
  const broken = links.filter(([, file, anchor]) => {
    const target = file ? path.join(path.dirname(name), file) : name;
    return !existsSync(path.join(ROOT, target)) || (anchor && !anchorsOf(read(target)).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
