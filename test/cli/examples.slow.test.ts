// Runs what the manual shows: its programs, and its command lines in the order in which each page gives them.
import { mkdirSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { newFolder, writeIn } from '../support/files.ts';
import { codeBlocks, PAGES } from '../support/manual.ts';
import { ROOT } from '../support/needs.ts';
import { pdfOf } from '../support/pdf.ts';
import { certify } from '../support/pki.ts';
import { pixel } from '../support/png.ts';
import { crlOf } from '../support/revocation.ts';
import { sealbench, tool } from '../support/run.ts';
import { zip } from '../support/zip.ts';

const commandsOf = (page) =>
  codeBlocks(page, 'sh').flatMap((code) =>
    Array.from(code.matchAll(/^(?:npx )?sealbench ([^#\n]*)/gm), ([, line]) =>
      line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', '')),
    ),
  );

/** A new user's folder, with the files that the examples name. */
async function workplace() {
  const options = { cwd: newFolder(), env: { SEALBENCH_HOME: newFolder() } };
  const root = certify('Root name', { isAuthority: true });
  const files = {
    'README.md': '# Sealbench',
    'narrative.pdf': pdfOf(),
    'scan.png': pixel(),
    'ROOT.cer': root.pem,
    'BUNDLE.p7b': root.pem,
    'LISTS.zip': zip([{ name: 'root.crl', data: crlOf(root) }]),
  };
  for (const [name, content] of Object.entries(files)) writeIn(options.cwd, name, content);
  writeIn(options.cwd, 'report.xml');
  await sealbench(['sign', 'report.xml', '--practice', '--out', 'inbox/march.dcarcsf'], options);
  return options;
}

test.each(PAGES.filter((page) => commandsOf(page).length > 0))('the commands in $name work', async (page) => {
  const options = await workplace();
  for (const words of commandsOf(page)) {
    // The practice identity stands in for the reader's card.
    const key = words[0] === 'sign' && !words.includes('--practice') ? ['--practice'] : [];
    const { status, stdout, stderr } = await sealbench([...words, ...key], options);
    expect(status, `${words.join(' ')}\n${stdout}${stderr}`).toBe(0);
  }
});

test("the library's programs compile strictly, and print what their comments say", () => {
  const programs = codeBlocks(
    PAGES.find(({ name }) => name.endsWith('library.md')),
    'ts',
  );
  expect(programs.length).toBeGreaterThan(0);
  const options = { cwd: newFolder(), env: { ...process.env, SEALBENCH_HOME: newFolder() } };
  const modules = path.join(options.cwd, 'node_modules');
  mkdirSync(modules);
  symlinkSync(ROOT, path.join(modules, 'sealbench'), 'junction');
  symlinkSync(path.join(ROOT, 'node_modules/@types'), path.join(modules, '@types'), 'junction');
  writeIn(options.cwd, 'report.xml');
  const sources = programs.map((code, index) => writeIn(options.cwd, `${index}.mts`, code));
  const compiler = path.join(ROOT, 'node_modules/typescript/bin/tsc');
  const flags = ['--strict', '--skipLibCheck', '--module', 'nodenext', '--types', 'node'];
  tool(process.execPath, [compiler, ...flags, ...sources], options);
  programs.forEach((code, index) => {
    const [, promised] = code.match(/console\.log.*\/\/ (.*)/);
    expect(tool(process.execPath, [`${index}.mjs`], options).trim()).toBe(promised);
  });
});
