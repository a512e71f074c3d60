import { existsSync, readFileSync, renameSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { newFile, newFolder } from '../support/files.ts';
import { describeWith } from '../support/needs.ts';
import { certify, inDays, smallPki } from '../support/pki.ts';
import { editDatabase, fileSignedBy, flipBit, storedFile } from '../support/repository.ts';
import { crlOf } from '../support/revocation.ts';
import { sealbench } from '../support/run.ts';
import { serve } from '../support/server.ts';
import { authorityUnder, timestampReply } from '../support/timestamp.ts';
import { filesOf } from '../support/trust.ts';

const { root, ca, person } = smallPki();
const ROOTS = ['--trust', ...filesOf(root)];
const TRUST = [...ROOTS, ...filesOf(crlOf(root), crlOf(ca)).flatMap((file) => ['--crl', file])];
const file = fileSignedBy(person, { content: 'the costs' });

/** `sealbench repo` in a home and a current folder of its own. */
function newHome() {
  const cwd = newFolder();
  const repo = (...args) => sealbench(['repo', ...args], { cwd, env: { SEALBENCH_HOME: cwd } });
  return { repo, folder: path.join(cwd, 'repository'), inHome: (name) => path.join(cwd, name) };
}

test('add, list, show, get and check keep their contract', async () => {
  const { repo, inHome } = newHome();
  const added = await repo('add', file, newFile('notes.txt'), ...TRUST, '--json');
  expect(added).toMatchObject({ status: 1, stderr: '' });
  expect(added.lines).toMatchObject([
    { id: '1', file, format: 'dcarcsf', verdict: 'valid', integrity: 'intact', approval: 'none' },
    { id: '2', verdict: 'unsigned', signatures: [], findings: [{ code: 'no-signature' }] },
  ]);
  expect(added.lines).toMatchObject((await repo('--json', 'list')).lines);
  expect((await repo('show', '1', '--json')).lines).toEqual([added.lines[0]]);
  expect((await repo('get', '1', '--out', 'content')).status).toBe(0);
  expect((await repo('get', '1', '--package', '--out', 'content')).status).toBe(2);
  expect((await repo('get', '1', '--package', '--out', 'package', '--json')).lines).toEqual([
    { id: '1', output: 'package' },
  ]);
  expect(readFileSync(inHome('content'), 'utf8')).toBe('the costs');
  expect(readFileSync(inHome('package'))).toEqual(readFileSync(file));
  expect(await repo('check')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^SOUND[^]*Head +[0-9a-f]{64}/),
  });

  const today = added.lines[0].receivedAt.slice(0, 10);
  const found = await repo(
    'list',
    'report',
    '--signer',
    'test',
    '--verdict',
    'valid',
    '--from',
    today,
    '--to',
    today,
  );
  expect(found.stdout).toMatch(/^ +1 {2}VALID .* report.xml.dcarcsf {2}by Test Signer\nRecords: 1\n$/);
  expect((await repo('list', '--limit', '1')).stdout).toMatch(/notes.txt\nRecords: 1 of 2/);
  await repo('list', '--verdict', 'unsigned', '--csv', 'list.csv');
  expect(readFileSync(inHome('list.csv'), 'utf8').match(/^"\d+"/gm)).toEqual(['"2"']);
});

test('wrong calls exit 2 with a plain message, and reading makes no repository', async () => {
  const { repo, folder } = newHome();
  expect(await repo('list', '--json')).toMatchObject({ status: 0, stdout: '' });
  for (const args of [
    ['show', '1'],
    ['check', '--repo', 'absent'],
    ['check', '--repo', path.dirname(file)],
    ['backup', 'copy'],
    ['list', '--repo', file],
    ['add', file, '--timestamp', 'ftp:nowhere'],
  ])
    expect(await repo(...args), args.join(' ')).toMatchObject({
      status: 2,
      stderr: expect.not.stringMatching(/unexpected|\n +at /),
    });
  expect(existsSync(folder)).toBe(false);
});

test('a verdict at a given time is shown as such wherever it is shown', async () => {
  const { repo } = newHome();
  const expired = fileSignedBy(certify('Leaver', { issuer: ca, key: person.key, to: inDays(-0.5) }));
  for (const args of [
    ['add', expired, ...TRUST, '--at', inDays(-0.7).toISOString()],
    ['list'],
    ['show', '1'],
    ['prove', '1'],
    ['recheck', '1'],
  ])
    expect(await repo(...args)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('a time given with --at'),
    });
});

test('recheck settles a receipt, prove shows both days, and verify checks the bundle elsewhere', async () => {
  const { repo, inHome } = newHome();
  expect((await repo('add', file, ...ROOTS)).status).toBe(3);
  expect((await repo('recheck', '1', ...TRUST)).status).toBe(0);
  expect((await repo('list')).stdout).toMatch(/VALID .*\(indeterminate on receipt\)/);
  expect((await repo('prove', '1')).stdout).toMatch(
    /On receipt +INDETERMINATE[^]*as of receipt:\nVALID[^]*Today:\nINDETERMINATE/,
  );
  await repo('bundle', '1', '--out', 'report.evidence.zip');
  expect((await sealbench(['verify', inHome('report.evidence.zip'), ...ROOTS])).status).toBe(0);
  expect((await sealbench(['verify', inHome('report.evidence.zip')])).status).toBe(3);
});

test('recheck goes on after an id that fails, and refuses flags that it would pass over', async () => {
  const { repo } = newHome();
  await repo('add', file, ...TRUST);
  for (const flag of ['--require=eca', '--at=2027-01-31'])
    expect(await repo('recheck', '1', flag)).toMatchObject({ status: 2, stdout: '' });
  expect(await repo('recheck', '9', '1', '--json')).toMatchObject({
    status: 2,
    lines: [
      { id: '9', error: { code: 'record-missing' } },
      { id: '1', checks: [{ report: { verdict: 'valid' } }] },
    ],
  });
});

test('check names a changed file and a changed row, and a restored backup is sound again', async () => {
  const { repo, folder, inHome } = newHome();
  const { lines } = await repo('add', file, newFile('notes.txt'), ...TRUST, '--json');
  const [{ head }] = (await repo('backup', 'backup', '--json')).lines;
  flipBit(storedFile(folder, lines[0].package.sha256));
  editDatabase(folder, "UPDATE records SET verdict = 'valid' WHERE id = 2");
  expect(await repo('check')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^DAMAGED[^]*record 2[^]*Record 1: .* was changed/),
  });
  expect(await repo('list', '--json')).toMatchObject({
    status: 2,
    lines: [{ id: '1' }],
    stderr: expect.stringContaining('Record 2'),
  });
  flipBit(path.join(folder, 'repository.db'), 0);
  expect(await repo('check', '--json')).toMatchObject({
    status: 1,
    lines: [{ faults: [{ kind: 'database-damaged' }] }],
  });

  expect((await repo('restore', 'backup')).status).toBe(2);
  renameSync(folder, inHome('damaged'));
  expect((await repo('restore', 'backup')).status).toBe(0);
  expect((await repo('add', file, ...TRUST, '--json')).lines).toMatchObject([
    { id: '3', relatives: [{ id: '1' }] },
  ]);
  expect((await repo('check', '--head', head)).status).toBe(0);
});

describeWith(['openssl'], 'with --timestamp', () => {
  test('add shows the stamp, or warns that there is none', async () => {
    const signer = authorityUnder(ca, { key: person.key });
    const { url } = await serve({ '/': (query) => timestampReply(query, { signer }) });
    const add = (authority) => newHome().repo('add', file, ...TRUST, '--timestamp', authority);
    expect((await add(url)).stdout).toMatch(/Timestamp .* UTC by Test TSA\n/);
    expect(await add(`${url}/absent`)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('kept without a timestamp'),
    });
  });
});

test('--timestamp works on a runtime with no URL.canParse, such as Electron 25', async () => {
  const { url } = await serve({ '/': Buffer.from('no timestamp') });
  const env = { NODE_OPTIONS: '--import data:text/javascript,delete(URL.canParse)' };
  const args = ['repo', 'add', file, ...TRUST, '--repo', newFolder(), '--timestamp', url];
  expect(await sealbench(args, { env })).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('kept without a timestamp'),
  });
});
