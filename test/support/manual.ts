import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { ROOT } from './needs.ts';

const inDocs = readdirSync(path.join(ROOT, 'docs'), { recursive: true }).filter((name) =>
  name.endsWith('.md'),
);

/** The README and every page under docs/. */
export const PAGES = ['README.md', ...inDocs.map((name) => path.join('docs', name))].map((name) => ({
  name,
  text: readFileSync(path.join(ROOT, name), 'utf8').replaceAll('\r\n', '\n'),
}));

export function codeBlocks({ text }, language) {
  return Array.from(
    text.matchAll(new RegExp('^```' + language + '\\n([^]*?)^```', 'gm')),
    ([, code]) => code,
  );
}
