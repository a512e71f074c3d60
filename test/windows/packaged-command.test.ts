// The installed program's command line in a console. Node for Windows stands in for Electron.
import { cpSync, existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { describeWith, ROOT } from '../support/needs.ts';
import { exportPkcs12, smallPki } from '../support/pki.ts';
import { NODE, useWine, WINE } from '../support/windows/wine.ts';

describeWith([...WINE, 'openssl', 'script'], 'the packaged command on Windows', () => {
  const wine = useWine();
  const copy = (file) => wine.write(`C:\\${path.basename(file)}`, readFileSync(path.resolve(ROOT, file)));

  test('reads a password from the console, and does not show it', async () => {
    cpSync(path.join(ROOT, 'dist/app'), wine.local('C:\\app'), { recursive: true });
    const program = [NODE, '--require', copy('test/support/windows/as-electron.cjs'), 'C:\\app\\command.cjs'];
    const key = copy(exportPkcs12(smallPki().person, 'sesame'));
    const run = wine.runOnConsole([
      ...program,
      '--cli',
      '--',
      'sign',
      wine.write('C:\\a.xml'),
      '--p12',
      key,
      '--offline',
    ]);
    await run.sees('Password');
    run.child.stdin.write('sesame\r');
    const { status, stdout } = await run.ended;
    expect(status, stdout).toBe(0);
    expect(stdout).not.toContain('sesame');
    expect(existsSync(wine.local('C:\\a.xml.dcarcsf'))).toBe(true);
  });
});
