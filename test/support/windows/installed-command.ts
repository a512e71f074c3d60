import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { SMALLEST_FOR_THREAD } from '../../../src/core/crypto/hash-threads.ts';
import { testWhatLoadsOnDemand } from '../installed-command.ts';
import { certify, exportPkcs12, smallPki } from '../pki.ts';
import { crlAt, crlOf } from '../revocation.ts';
import { serve } from '../server.ts';
import { compileForWindows, NODE } from './wine.ts';

/** The cases of the command that an installer has put in `folder`. */
export function testInstalledCommand(wine, folder) {
  const program = `${folder}\\bin\\sealbench.exe`;
  const person = certify('Test Signer');
  const keyFile = (password) => wine.write('C:\\key.p12', readFileSync(exportPkcs12(person, password)));
  const trust = () => ['--trust', wine.write('C:\\signer.pem', person.pem), '--offline', '--no-revocation'];

  test('the command reads a secret from the console, and does not show it', async () => {
    const run = wine.runOnConsole([
      program,
      'sign',
      wine.write('C:\\a.xml'),
      '--p12',
      keyFile('sesame'),
      '--offline',
    ]);
    await run.sees('Password');
    run.child.stdin.write('sesame\r');
    const { status, stdout } = await run.ended;
    expect(status, stdout).toBe(0);
    expect(stdout).not.toContain('sesame');
    expect(existsSync(wine.local('C:\\a.xml.dcarcsf'))).toBe(true);
  });

  test('through pipes, it keeps its errors, and its JSON starts at once', () => {
    const piping = `const { status, stdout, stderr } = child_process.spawnSync(process.argv[1], process.argv.slice(2));
      console.log(JSON.stringify({ status, stdout: String(stdout), stderr: String(stderr) }));`;
    const piped = (...args) => wine.run([NODE, '--eval', piping, program, ...args]).lines[0];
    expect(piped('verify', 'C:\\absent.xml')).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining('was not found'),
    });
    expect(piped('verify', wine.write('C:\\R&D.xml'), '--json').stdout).toMatch(/^\{.*"unsigned".*\}\n$/);
  });

  test('sealbench.cmd passes on arguments and the exit code', () => {
    const args = ['verify', wine.write('C:\\a b.xml'), '--json'];
    const { status, lines } = wine.run(['cmd', '/c', 'sealbench.cmd', ...args], { cwd: `${folder}\\bin` });
    expect([status, lines]).toMatchObject([1, [{ file: 'C:\\a b.xml', verdict: 'unsigned' }]]);
  });

  test("it signs a large file with the store's key in a driver's process, and keeps it in a repository", () => {
    const storeTool = compileForWindows('store-tool.c', wine.local('C:\\store-tool.exe'), '-lcrypt32');
    expect(wine.run([storeTool, 'pfx', keyFile('test')]).status).toBe(0);
    const large = wine.write('C:\\large.bin', Buffer.alloc(SMALLEST_FOR_THREAD));
    const env = { SEALBENCH_HOME: 'C:\\home' };
    const json = (...args) => wine.run([program, ...args, ...trust(), '--json'], { env }).lines;
    expect(json('sign', large, '--store', '--cert', 'Test Signer')).toMatchObject([{ verdict: 'valid' }]);
    expect(json('repo', 'add', `${large}.dcarcsf`)).toMatchObject([{ id: '1', verdict: 'valid' }]);
  });

  test("its cryptography is Windows' own", () => {
    expect(wine.run([program, 'doctor', '--json']).lines).toMatchObject([{ cryptography: 'windows-cng' }]);
  });

  test('it fetches a revocation list through a proxy, which takes WinHTTP', async () => {
    const [{ url }, proxy] = [await serve(), await serve()];
    const { ca } = smallPki();
    const signer = certify('Test Signer', { issuer: ca, extensions: [crlAt(`${url}/ca.crl`)] });
    proxy.routes[`${url}/ca.crl`] = crlOf(ca, { revoked: [signer] });
    const args = [wine.write('C:\\holder.pem', signer.pem), '--trust', wine.write('C:\\ca.pem', ca.pem)];
    const env = { HTTP_PROXY: proxy.url.replace('127.0.0.1', 'localhost') };
    // On a console, which leaves this process free to answer.
    const { status, stdout } = await wine.runOnConsole([program, 'check-cert', ...args], env).ended;
    expect([status, stdout]).toEqual([1, expect.stringContaining('revoked')]);
  });

  testWhatLoadsOnDemand({
    run: (args, env) => wine.run([program, ...args], { env }),
    write: (name, content) => wine.write(`C:\\${name}`, content),
  });

  test('it takes no options for Node', () => {
    const env = { NODE_OPTIONS: `--require ${wine.write('C:/other.cjs', "console.log('other');")}` };
    expect(wine.run([NODE, '--eval', '0'], { env }).stdout).toBe('other\n');
    expect(wine.run([program, '--version'], { env }).stdout).toMatch(/^[\d.]+\n$/);
  });
}
