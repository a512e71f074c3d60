import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { buildSync } from 'esbuild';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fingerprintOf } from '../../src/core/crypto/hashes.ts';
import { smallDisk } from '../support/disk.ts';
import { collect, newFile, newFolder } from '../support/files.ts';
import { describeWith, ROOT } from '../support/needs.ts';
import { smallPki } from '../support/pki.ts';
import { fileSignedBy, newRepository } from '../support/repository.ts';
import { crlOf } from '../support/revocation.ts';
import { COMMAND, start, tool } from '../support/run.ts';
import { filesOf } from '../support/trust.ts';

const { root, ca, person } = smallPki();
const trusting = { anchors: filesOf(root), crls: filesOf(crlOf(root), crlOf(ca)) };
const TRUST = ['--trust', ...trusting.anchors, ...trusting.crls.flatMap((file) => ['--crl', file])];
const newFiles = (count, size = 50) =>
  Array.from({ length: count }, () => fileSignedBy(person, { content: randomBytes(size) }));
const adding = (folder, files) => [COMMAND, 'repo', 'add', ...files, ...TRUST, '--repo', folder, '--json'];
const wholeLines = (stdout) =>
  stdout
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));

/** The repository is sound, and holds every receipt that was reported. */
async function expectKept(folder, reported) {
  const repository = await newRepository(folder);
  expect((await repository.audit()).faults).toEqual([]);
  for (const record of reported) {
    expect(await repository.record(record.id)).toEqual({ ...record, relatives: expect.anything() });
    expect(record.package.sha256).toBe(fingerprintOf(readFileSync(record.file)));
  }
  return repository;
}

test('every receipt that was reported survives kills at seeded moments', async () => {
  const folder = newFolder();
  const reported = [];
  for (const delay of fc.sample(fc.nat(80), { seed: 9, numRuns: 8 })) {
    const { child, ended } = start(process.execPath, adding(folder, newFiles(60)));
    child.stdout.once('data', () => void sleep(delay).then(() => child.kill('SIGKILL')));
    const { status, stdout } = await ended;
    expect(status).not.toBe(0);
    reported.push(...wholeLines(stdout));
    await expectKept(folder, reported);
  }
  expect(reported.length).toBeGreaterThanOrEqual(8);
});

test('several commands make and fill one repository at once, while it is checked and backed up', async () => {
  const folder = path.join(newFolder(), 'new');
  const common = newFiles(5);
  const writers = Array.from({ length: 4 }, () =>
    start(process.execPath, adding(folder, [...common, ...newFiles(15)])),
  );
  await writers[0].sees('"id"');
  const repository = await expectKept(folder, []);
  expect((await repository.backUp(newFolder())).faults).toEqual([]);

  const outcomes = await Promise.all(writers.map(({ ended }) => ended));
  expect(outcomes).toMatchObject(Array(4).fill({ status: 0, stderr: '' }));
  await expectKept(
    folder,
    outcomes.flatMap(({ lines }) => lines),
  );
  expect((await collect(repository.listAll())).map(({ id }) => Number(id))).toEqual(
    Array.from({ length: 80 }, (_, index) => index + 1),
  );
});

describeWith(['Linux', 'strace'], 'killed at an exact system call', () => {
  // The database is written on the main thread, and strace counts each thread's calls apart.
  test.each(['fsync', 'pwrite64', 'unlink'])(
    'from the first %s of a new repository to the last',
    async (call) => {
      const files = newFiles(1);
      let kills = 0;
      for (let count = 1; ; count += call === 'pwrite64' ? 7 : 1) {
        const folder = newFolder();
        const tracing = ['-qq', '-o', '/dev/null', '-e', `inject=/^${call}(at)?$:signal=KILL:when=${count}`];
        const { status, stdout } = await start('strace', [
          ...tracing,
          process.execPath,
          ...adding(folder, files),
        ]).ended;
        const repository = await expectKept(folder, wholeLines(stdout));
        expect((await repository.receive(files[0], trusting)).verdict).toBe('valid');
        if (status === 0) break;
        expect(++kills).toBeLessThan(40);
      }
      expect(kills).toBeGreaterThan(1);
    },
  );
});

describeWith(['Linux', 'unshare', 'nsenter'], 'on a disk that fills up', () => {
  test('each failure says so, the repository stays sound, and receiving goes on once there is room', async () => {
    const { folder: mounted, outside, run: onDisk } = await smallDisk('1m');
    const folder = path.join(mounted, 'repository');
    const add = (files) => onDisk(process.execPath, ...adding(folder, files));
    const ballast = path.join(outside, 'ballast');
    writeFileSync(ballast, Buffer.alloc(500_000));

    const full = await add([...newFiles(1), ...newFiles(1, 600_000), ...newFiles(80)]);
    const failures = full.lines.flatMap(({ error }) => error ?? []);
    expect(full.status).toBe(2);
    expect(new Set(failures.map(({ code }) => code))).toEqual(new Set(['disk-full']));
    expect(failures.map(({ message }) => message).join()).toMatch(/too full for.*cannot grow/);
    expect((await onDisk(process.execPath, COMMAND, 'repo', 'check', '--repo', folder)).status).toBe(0);
    expect(readdirSync(path.join(ballast, '../repository/incoming'))).toEqual([]);

    rmSync(ballast);
    const later = await add(newFiles(1));
    expect(later.status).toBe(0);
    const copy = newFolder();
    await onDisk('cp', '-r', `${folder}/.`, copy);
    const reported = [...full.lines, ...later.lines].filter(({ id }) => id);
    expect((await (await expectKept(copy, reported)).list()).total).toBe(reported.length);
  });

  test.each([
    ['database', '32k'],
    ['files', '512k'],
  ])('a backup with no room for its %s leaves nothing', async (_part, size) => {
    const repository = await newRepository();
    await repository.receive(newFiles(1, 600_000)[0], trusting);
    const { folder, outside, run: onDisk } = await smallDisk(size);
    const backup = ['repo', 'backup', path.join(folder, 'new', 'backup'), '--repo', repository.folder];
    expect(await onDisk(process.execPath, COMMAND, ...backup)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('full'),
    });
    expect(readdirSync(outside)).toEqual([]);
  });
});

describeWith(['Electron'], 'under Electron', () => {
  const PROGRAM = `
    import { openRepository, verify } from './src/core/index.ts';
    const { folder, file, bundle, backup, trusting } = JSON.parse(process.argv[2]);
    (async () => {
      const repository = await openRepository({ folder });
      const record = await repository.receive(file, trusting);
      await repository.recheck('1');
      await repository.exportBundle(record.id, bundle, { overwrite: true });
      console.log(JSON.stringify({
        electron: process.versions.electron,
        record,
        found: await repository.list({ text: 'RESUME' }),
        proof: await repository.prove('1'),
        bundle: await verify(bundle, { anchors: trusting.anchors }),
        audit: await repository.backUp(backup),
      }));
    })();`;

  test('a repository that Node has open is read, added to, proved and backed up', async () => {
    const repository = await newRepository();
    await repository.receive(fileSignedBy(person, { name: 'Résumé' }), trusting);
    const outfile = path.join(newFolder(), 'program.cjs');
    const stdin = { contents: PROGRAM, resolveDir: ROOT };
    buildSync({
      stdin,
      outfile,
      bundle: true,
      platform: 'node',
      target: 'node18.15',
      external: ['libsql', 'koffi'],
      supported: { 'dynamic-import': false },
      logLevel: 'error',
    });
    const job = {
      folder: repository.folder,
      file: newFiles(1)[0],
      bundle: newFile('bundle'),
      backup: newFolder(),
      trusting,
    };
    const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1', NODE_PATH: path.join(ROOT, 'node_modules') };
    const results = JSON.parse(
      tool(process.env.SEALBENCH_TEST_ELECTRON, [outfile, JSON.stringify(job)], { env }),
    );
    expect(results).toMatchObject({
      electron: expect.any(String),
      record: { id: '2', verdict: 'valid' },
      found: { records: [{ id: '1' }] },
      proof: { asOfReceipt: { verdict: 'valid' } },
      bundle: { verdict: 'valid' },
      audit: { ...(await repository.audit()), sound: true, entries: 3 },
    });
    await expectKept(repository.folder, [results.record]);
  });
});
