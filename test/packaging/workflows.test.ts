import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { newFile } from '../support/files.ts';
import { describeWith, fromConda, ROOT } from '../support/needs.ts';
import { start } from '../support/run.ts';

const WORKFLOWS = path.join(ROOT, '.github/workflows');

describeWith(['conda-forge actionlint'], 'the workflows', () => {
  const shellcheck = fromConda('actionlint', 'bin/shellcheck');
  const lint = (file) =>
    start(fromConda('actionlint', 'bin/actionlint'), ['-shellcheck', shellcheck, file]).ended;

  test.each(readdirSync(WORKFLOWS))('%s passes actionlint, which would see a slip in it', async (name) => {
    const file = path.join(WORKFLOWS, name);
    expect(await lint(file)).toMatchObject({ status: 0, stdout: '' });
    const spoiled = readFileSync(file, 'utf8').replace('runs-on', 'run-on');
    expect((await lint(newFile(name, spoiled))).status).toBe(1);
  });

  test('the scripts in .ci pass ShellCheck', async () => {
    const cwd = path.join(ROOT, '.ci');
    expect(await start(shellcheck, readdirSync(cwd), { cwd }).ended).toMatchObject({ status: 0, stdout: '' });
  });
});
