import { cpSync, readdirSync, readFileSync, rmSync, truncateSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { newFolder } from '../support/files.ts';
import { ROOT } from '../support/needs.ts';
import { COMMAND, tool } from '../support/run.ts';

const [SAMPLE, TRUST] = ['sample.xml.dcarcsf', 'trust.pem'].map((name) =>
  path.join(ROOT, 'scripts/warm-up', name),
);

function copyOfCommand(work = 'verify') {
  const folder = newFolder();
  cpSync(path.dirname(COMMAND), folder, { recursive: true });
  const cache = readdirSync(folder).find((name) => name.includes(`.${work}.`));
  return { folder, cache: path.join(folder, cache) };
}

test.each(['verify', 'sign'])(
  'the build stores code to %s that this runtime accepts, for a program in ASCII',
  (work) => {
    const { folder, cache } = copyOfCommand(work);
    const program = path.join(folder, 'program.js');
    const probe = `const [source, cachedData] = process.argv.slice(1).map((file) => fs.readFileSync(file));
    new vm.Script(source.toString('latin1'), { cachedData }).cachedDataRejected`;
    expect(tool(process.execPath, ['--print', probe, program, cache]).trim()).toBe('false');
    expect(readFileSync(program).every((byte) => byte < 0x80)).toBe(true);
  },
);

test.each([
  ['absent', (cache) => rmSync(cache)],
  ['cut short', (cache) => truncateSync(cache, 1000)],
])('the command works where that code is %s', (_title, spoil) => {
  const { folder, cache } = copyOfCommand();
  spoil(cache);
  const args = ['verify', SAMPLE, '--trust', TRUST, '--crl', TRUST, '--offline', '--at', '2026-12-22'];
  expect(tool(process.execPath, [path.join(folder, 'sealbench.js'), ...args])).toMatch(/^VALID/);
});
