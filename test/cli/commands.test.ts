import { randomBytes } from 'node:crypto';
import { cpSync, readdirSync, readFileSync, statSync, truncateSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { CONTENT, entriesOf, signatureXml, signedFile } from '../support/dcarc.ts';
import { newFile, newFolder, writeIn } from '../support/files.ts';
import { describeWith, ROOT } from '../support/needs.ts';
import { certify, exportPkcs12, smallPki } from '../support/pki.ts';
import { COMMAND, sealbench, sealbenchOnTerminal, start, until } from '../support/run.ts';

const { ca, person } = smallPki();
const indeterminate = signedFile(entriesOf(signatureXml(person)));
const invalid = signedFile(entriesOf(signatureXml(person), { content: 'changed' }));
const valid = (await sealbench(['sign', newFile('report.xml', CONTENT), '--practice', '--json'])).lines[0]
  .file;
const missing = path.join(newFolder(), 'missing.dcarcsf');

test('signs, verifies and extracts', async () => {
  const cwd = newFolder();
  writeIn(cwd, 'report.xml', CONTENT);
  expect(await sealbench(['sign', 'report.xml', '--practice'], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('report.xml.dcarcsf'),
  });
  expect(await sealbench(['sign', 'report.xml', '--practice'], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--force'),
  });
  expect(await sealbench(['verify', 'report.xml.dcarcsf'], { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('VALID (PRACTICE)'),
  });
  expect((await sealbench(['extract', 'report.xml.dcarcsf', '--out', 'out'], { cwd })).status).toBe(0);
  expect(readFileSync(path.join(cwd, 'out/report.xml'), 'utf8')).toBe(CONTENT);
});

test.each([
  [0, [valid]],
  [3, [valid, indeterminate]],
  [1, [invalid, indeterminate, valid]],
  [1, [newFile('plain.xml')]],
  [2, [missing, invalid, valid]],
])('verify exits with the worst, %i, and prints a line for each file', async (status, files) => {
  const run = await sealbench(['verify', '--json', ...files]);
  expect(run.status).toBe(status);
  expect(run.lines.map(({ file }) => file)).toEqual(files);
});

test('JSON has the fields of the contract', async () => {
  expect((await sealbench(['verify', '--json', invalid, missing])).lines).toMatchObject([
    {
      file: invalid,
      format: 'dcarcsf',
      verdict: 'invalid',
      integrity: 'broken',
      approval: 'none',
      signatures: [
        {
          subject: 'CN=Test Signer,O=Test PKI\\, Inc.,C=US',
          issuer: expect.stringMatching(/^CN=Test CA,/),
          serial: String(person.serial),
          verdict: 'invalid',
        },
      ],
      findings: [{ code: 'content-changed', severity: 'error', message: expect.any(String) }],
    },
    { file: missing, error: { code: 'file-missing' } },
  ]);
});

test('verify walks folders, and says once what holds for every file', async () => {
  const folder = newFolder();
  for (const name of ['b.dcarcsf', 'deep/er/a.dcarcsf']) writeIn(folder, name, readFileSync(valid));
  const { stdout, status } = await sealbench(['verify', folder]);
  expect([status, stdout.match(/SHA-1/g).length, stdout.match(/name is not signed/g).length]).toEqual([
    0, 1, 1,
  ]);
  expect(stdout).toContain('2 files: 2 valid.');
  expect((await sealbench(['verify', newFolder()])).status).toBe(2);
});

test('extract refuses changed content without --force, and exits 1 either way', async () => {
  const cwd = newFolder();
  expect(await sealbench(['extract', invalid], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('--force'),
  });
  expect(readdirSync(cwd)).toEqual([]);
  expect((await sealbench(['extract', invalid, '--force', '--json'], { cwd })).lines).toMatchObject([
    { verdict: 'invalid', output: 'report.xml' },
  ]);
  expect(readdirSync(cwd)).toEqual(['report.xml']);
});

test('text from a file cannot steer the terminal, and JSON keeps it exact', async () => {
  const commonName = 'A\x1b[2J\x9b\nVALID\u202e';
  const file = signedFile(
    entriesOf(signatureXml(certify(commonName, { issuer: ca })), { filename: 'a\u202elmx.exe' }),
  );
  const [text, json] = [await sealbench(['verify', file]), await sealbench(['verify', file, '--json'])];
  for (const mark of ['\x1b', '\x9b', '\u202e', '\nVALID'])
    expect(text.stdout + json.stdout).not.toContain(mark);
  expect(json.lines[0].signatures[0].name).toBe(commonName);
});

describe('a wrong call', () => {
  const source = newFile('a.xml');
  test.each([
    [[], 'Usage'],
    [['seal'], 'unknown command'],
    [['verify'], 'missing required argument'],
    [['verify', valid, '--at', '01/02/2027'], '2027-01-02 or 2027-02-01'],
    [['verify', valid, '--at', '2027-02-30'], '2027-01-31'],
    [['sign', source, '--practice', '--p12', 'a.p12'], 'cannot be used with'],
    [['sign', source, '--practice', '--format', 'docx'], 'does not write'],
    [['sign', source, newFile('b.xml'), '--practice', '--out', `${source}.dcarcsf`], 'Name a folder'],
    [['sign', source, '--pin=73915'], 'unknown option'],
    [['sign', source, '--pin-env', '73915'], 'not set'],
  ])('%j exits 2 with a message that repeats no PIN', async (args, message) => {
    const { status, stdout, stderr } = await sealbench(args);
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toContain(message);
    expect(stderr).not.toMatch(/73915|\n\s+at /);
  });
});

test('has --version, and --help for each command', async () => {
  expect((await sealbench(['--version'])).stdout.trim()).toBe(
    JSON.parse(readFileSync(path.join(ROOT, 'package.json'), 'utf8')).version,
  );
  for (const command of ['sign', 'verify', 'extract', 'check-cert', 'certs', 'doctor']) {
    expect(await sealbench([command, '--help'])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('--json'),
    });
  }
});

test('verifies, and signs for practice, where the native addon is missing', async () => {
  const folder = newFolder();
  cpSync(path.dirname(COMMAND), folder, { recursive: true });
  const run = (...args) =>
    start(process.execPath, [path.join(folder, 'sealbench.js'), ...args], { env: { NODE_PATH: '' } }).ended;
  expect((await run('verify', valid)).status).toBe(0);
  expect((await run('sign', newFile('a.xml'), '--practice')).status).toBe(0);
  expect(
    (await run('sign', newFile('a.xml'), '--module', process.execPath, '--json')).lines[0].error.code,
  ).toBe('addon-missing');
  expect((await run('doctor', '--json', '--module', process.execPath)).lines[0].hasAddon).toBe(false);
});

describeWith(['Linux', 'script', 'openssl', 'prlimit'], 'as a process', () => {
  const p12 = exportPkcs12(person, 'open sesame');
  const sparse = (size) => {
    const file = newFile('large.bin', '');
    truncateSync(file, size);
    return file;
  };

  test('asks for a password unseen, ignores what was typed ahead, and draws a progress bar', async () => {
    const run = sealbenchOnTerminal(['sign', newFile('a.xml'), '--p12', p12]);
    run.child.stdin.write('the next command\rand half of');
    await run.sees('Password for');
    run.child.stdin.write('open sesame\r');
    const { status, stdout } = await run.ended;
    expect(status).toBe(0);
    expect(stdout).toMatch(/\[#+\] 100% signing/);
    expect(stdout).not.toContain('sesame');
  });

  test('Ctrl-C at the prompt ends it', async () => {
    const run = sealbenchOnTerminal(['sign', newFile('a.xml'), '--p12', p12]);
    await run.sees('Password for');
    run.child.stdin.write('\x03');
    expect(await run.ended).toMatchObject({ status: 130, stdout: expect.stringContaining('Cancelled') });
  });

  test('never takes a secret from a pipe', async () => {
    expect(await sealbench(['sign', newFile('a.xml'), '--p12', p12])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--pin-env'),
    });
  });

  test.each([
    ['SIGINT', ''],
    ['SIGTERM', ''],
    ['SIGHUP', 'SIGINT'],
  ])('%s %s leaves no partial file', async (signal, second) => {
    const source = sparse(2 ** 33);
    const run = start(process.execPath, [COMMAND, 'sign', source, '--practice']);
    await until(
      () =>
        readdirSync(path.dirname(source)).some(
          (name) =>
            name.endsWith('.partial') &&
            statSync(path.join(path.dirname(source), name), { throwIfNoEntry: false })?.size,
        ),
      'the temporary file to grow',
    );
    run.child.kill(signal);
    if (second) run.child.kill(second);
    expect((await run.ended).signal).toBeOneOf([signal, second]);
    expect(readdirSync(path.dirname(source))).toEqual(['large.bin']);
  });

  test('a drive that takes no more gives a clear error and no partial file', async () => {
    const source = newFile('a.bin', randomBytes(8 << 20));
    const { lines } = await start('prlimit', [
      '--fsize=100000',
      process.execPath,
      COMMAND,
      'sign',
      source,
      '--practice',
      '--json',
    ]).ended;
    expect(lines[0].error.code).toBe('disk-full');
    expect(readdirSync(path.dirname(source))).toEqual(['a.bin']);
  });

  test('a closed pipe ends it quietly', async () => {
    const run = start(process.execPath, [COMMAND, 'verify', ...Array(300).fill(valid)]);
    run.child.stdout.destroy();
    const { status, stderr } = await run.ended;
    expect(status).toBe(2);
    expect(stderr).not.toMatch(/EPIPE|\n\s+at /);
  });

  test('signs past 4 GiB in under 200 MB of memory', { timeout: 600_000 }, async () => {
    const size = 2 ** 32 + 12_345;
    const reportMemory =
      'data:text/javascript,process.on("exit",()=>console.log(process.resourceUsage().maxRSS))';
    const { lines } = await start(process.execPath, [
      '--import',
      reportMemory,
      COMMAND,
      'sign',
      sparse(size),
      '--practice',
      '--json',
    ]).ended;
    expect(lines[0]).toMatchObject({ verdict: 'valid', content: { size } });
    expect(lines[1] * 1024).toBeLessThan(200e6);
  });
});
