// When the surroundings fail, a command says so in plain words and leaves nothing half written.
import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync, statfsSync, truncateSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { SMALLEST_FOR_THREAD } from '../../src/core/crypto/hash-threads.ts';
import { dcarcWith, deflatedZeros, MIB, repeated, TRUST } from '../support/costly.ts';
import { smallDisk } from '../support/disk.ts';
import { newFile, newFolder, writeIn } from '../support/files.ts';
import { person, signed, trusting } from '../support/formats.ts';
import { data, listOf, signatureOver } from '../support/ios.ts';
import { describeWith } from '../support/needs.ts';
import { chunk, pixel } from '../support/png.ts';
import { contentsOf } from '../support/repository.ts';
import { COMMAND, sealbench, start, until } from '../support/run.ts';

const FORMATS = ['dcarcsf', 'png', 'veo', 'ios'];

const image = pixel(chunk('teSt', randomBytes(200_000)));
const source = newFile('image.png', image);
const files = {};
for (const format of FORMATS) files[format] = newFile('signed', await signed(image, format));
const parts = [data('small.txt', 'a'), data('large.png', image)];
const twoDocuments = newFile('signed', listOf(...parts, ...signatureOver(parts, person)));
const repository = newFolder();
await sealbench(['repo', 'add', files.dcarcsf, '--repo', repository, ...TRUST]);
const backup = path.join(newFolder(), 'backup');
await sealbench(['repo', 'backup', backup, '--repo', repository]);

const repo = (...args) => ['repo', ...args, '--repo', repository];
/** Every command that writes, given the place to write to. */
const WRITERS = [
  ...FORMATS.map((format) => [
    `sign as ${format}`,
    (out) => ['sign', source, '--practice', '--format', format, '--out', out],
  ]),
  ...FORMATS.map((format) => [
    `extract of ${format}`,
    (out) => ['extract', files[format], '--out', out, ...TRUST],
  ]),
  ['verify --html', (out) => ['verify', files.dcarcsf, '--html', out, ...TRUST]],
  ['repo get', (out) => repo('get', '1', '--out', out)],
  ['repo get --package', (out) => repo('get', '1', '--package', '--out', out)],
  ['repo bundle', (out) => repo('bundle', '1', '--out', out)],
  ['repo list --csv', (out) => repo('list', '--csv', out)],
  ['repo backup', (out) => repo('backup', out)],
  ['repo restore', (out) => ['repo', 'restore', backup, '--repo', out]],
];

function expectRefusal({ status, stderr }, message) {
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/unexpected|\bE[A-Z]{4,}\b|SQLITE|\n\s+at /);
  expect(status).toBe(2);
}

describeWith(['Linux', 'unshare', 'nsenter'], 'a disk', () => {
  async function diskWithRoom(bytes) {
    const disk = await smallDisk('1m');
    writeIn(disk.outside, 'earlier', 'kept');
    const { bavail, bsize } = statfsSync(disk.outside);
    writeIn(disk.outside, 'ballast', Buffer.alloc(bavail * bsize - bytes));
    const command = (args) => disk.run(process.execPath, COMMAND, ...args);
    const listing = () => Object.keys(contentsOf(disk.outside)).sort();
    return { ...disk, command, listing, out: path.join(disk.folder, 'out') };
  }

  test.each(WRITERS)('that is full or read-only stops %s', async (_title, writing) => {
    const disk = await diskWithRoom(0);
    expectRefusal(await disk.command(writing(disk.out)), /disk is (too )?full/);
    expect(disk.listing()).toEqual(['ballast', 'earlier']);
    await disk.run('mount', '-o', 'remount,bind,ro', disk.folder);
    expectRefusal(await disk.command(writing(disk.out)), /not allowed to write/);
  });

  test('that fills up in mid-write keeps the file that --force would have replaced', async () => {
    const disk = await diskWithRoom(65_536);
    const out = path.join(disk.folder, 'earlier');
    expectRefusal(await disk.command(['sign', source, '--practice', '--force', '--out', out]), /too full/);
    expect(readFileSync(path.join(disk.outside, 'earlier'), 'utf8')).toBe('kept');
    expect(disk.listing()).toEqual(['ballast', 'earlier']);
  });

  test('that has room for one of two documents gets neither', async () => {
    const disk = await diskWithRoom(300 << 10);
    expectRefusal(await disk.command(['extract', twoDocuments, '--out', disk.out, ...TRUST]), /too full/);
    expect(disk.listing()).toEqual(['ballast', 'earlier']);
  });

  test('that is read-only keeps its repository readable, and takes no receipt', async () => {
    const disk = await diskWithRoom(900 << 10);
    const there = (...args) => disk.command(['repo', ...args, '--repo', disk.out]);
    await there('restore', backup);
    await disk.run('mount', '-o', 'remount,bind,ro', disk.folder);
    expectRefusal(await there('add', files.png, ...TRUST), /not allowed to write|read-only/);
    expect(await there('check')).toMatchObject({ status: 0, stderr: '' });
    expect((await there('list', '--json')).lines).toHaveLength(1);
  });

  test('that is read-only can be the home folder of one who verifies', async () => {
    const disk = await diskWithRoom(0);
    await disk.run('mount', '-o', 'remount,bind,ro', disk.folder);
    const atHome = (...args) =>
      disk.run('env', `SEALBENCH_HOME=${disk.out}`, process.execPath, COMMAND, ...args);
    expect(await atHome('verify', files.dcarcsf, ...TRUST)).toMatchObject({ status: 0, stderr: '' });
    expectRefusal(await atHome('sign', source, '--practice', '--out', newFolder()), /not allowed to write/);
    expectRefusal(await atHome('trust', 'add-root', trusting.anchors[0]), /not allowed to write/);
  });

  test.each([
    ['verify', ['verify', files.dcarcsf, ...TRUST]],
    ['repo list', repo('list', '--json')],
  ])('that is too full for the redirected output of %s is named', async (_title, args) => {
    const run = start('sh', ['-c', 'exec "$@" > /dev/full', 'sh', process.execPath, COMMAND, ...args]);
    expectRefusal(await run.ended, /too full for the output/);
  });
});

describeWith(['Linux'], 'Ctrl-C', () => {
  const zeros = deflatedZeros(1).entry.stored.subarray(0, -2);
  const endless = newFile(
    'signed',
    dcarcWith({ content: { stored: repeated(zeros, 4000), both: { size: 4000 * MIB } } }),
  );
  const sparse = (head, size, tail = '') => {
    const file = newFile('large', head);
    truncateSync(file, head.length + size);
    writeFileSync(file, tail, { flag: 'a' });
    return file;
  };
  const hugeChunk = Buffer.from('\x7f\xff\xff\xffteSt', 'latin1');
  const huge = sparse(Buffer.concat([pixel().subarray(0, -12), hugeChunk]), 2 ** 31 + 3, chunk('IEND'));
  const isWriting = (folder) =>
    readdirSync(folder, { recursive: true }).some((name) => name.endsWith('.partial'));

  async function interrupted(args, hasBegun) {
    const run = start(process.execPath, [COMMAND, ...args]);
    await until(() => hasBegun(run.output), 'the work to begin');
    run.child.kill('SIGINT');
    expect(await run.ended).toMatchObject({ signal: 'SIGINT', stderr: expect.stringContaining('Cancelled') });
  }

  test.each([
    ...FORMATS.map((format) => [`sign as ${format}`, ['sign', huge, '--practice', '--format', format]]),
    ['extract', ['extract', endless]],
  ])('ends %s', async (_title, args) => {
    const folder = newFolder();
    await interrupted([...args, '--out', path.join(folder, 'out')], () => isWriting(folder));
    expect(readdirSync(folder)).toEqual([]);
  });

  test('ends verify, and no report is written of half the files', async () => {
    const folder = newFolder();
    const args = ['verify', files.png, endless, '--html', path.join(folder, 'report.html'), ...TRUST];
    await interrupted(args, ({ stdout }) => stdout.includes('VALID'));
    expect(readdirSync(folder)).toEqual([]);
  });

  test('ends repo add, and the repository is as it was', async () => {
    const before = Object.keys(contentsOf(repository));
    await interrupted(repo('add', huge, ...TRUST), () => isWriting(repository));
    expect(Object.keys(contentsOf(repository))).toEqual(before);
    expect((await sealbench(repo('list', '--json'))).lines).toHaveLength(1);
  });
});

describe('a closed pipe', () => {
  async function unread(args) {
    const run = start(process.execPath, [COMMAND, ...args]);
    run.child.stdout.destroy();
    expect(await run.ended).toMatchObject({ status: 2, stderr: '' });
  }

  test('ends a batch of signing, whose files are whole or absent', async () => {
    const [folder, out] = [newFolder(), newFolder()];
    await unread([
      'sign',
      ...[...'abcdefgh'].map((name) => writeIn(folder, name)),
      '--practice',
      '--out',
      out,
    ]);
    expect(readdirSync(out).join()).toMatch(/^a\.dcarcsf(,[b-g]\.dcarcsf)*$/);
    expect((await sealbench(['verify', out])).status).toBe(0);
  });

  test('ends verify, and no report is written of half the files', async () => {
    const folder = newFolder();
    await unread(['verify', ...Array(300).fill(files.png), '--html', path.join(folder, 'a.html'), ...TRUST]);
    expect(readdirSync(folder)).toEqual([]);
  });

  test('leaves what extract wrote whole', async () => {
    const out = newFolder();
    await unread(['extract', files.veo, '--out', out, ...TRUST]);
    expect(readdirSync(out).map((name) => readFileSync(path.join(out, name)).equals(image))).toEqual([true]);
  });

  test('ends repo add, and the repository stays sound', async () => {
    const own = ['--repo', newFolder()];
    await unread(['repo', 'add', ...Array(100).fill(files.ios), ...own, ...TRUST]);
    expect((await sealbench(['repo', 'check', ...own])).status).toBe(0);
    expect((await sealbench(['repo', 'list', '--json', ...own])).lines.length).toBeLessThan(100);
  });
});

describeWith(['Linux', 'prlimit'], 'a large file is verified without threads', () => {
  const permission = ['--permission', '--experimental-permission'].find((name) =>
    process.allowedNodeEnvironmentFlags.has(name),
  );
  test.each([
    ['where the runtime allows none', [process.execPath, permission, '--allow-fs-read=*']],
    ['where the address space has no room for one', ['prlimit', '--as=1200000000', process.execPath]],
  ])('%s', async (_title, [program, ...flags]) => {
    const file = newFile('signed', await signed(Buffer.alloc(SMALLEST_FOR_THREAD), 'dcarcsf'));
    const { lines } = await start(program, [...flags, COMMAND, 'verify', file, '--json', ...TRUST]).ended;
    expect(lines).toMatchObject([{ verdict: 'valid' }]);
  });
});

describeWith(['Linux'], 'a name that is not UTF-8', () => {
  test('is named as the cause', async () => {
    const folder = newFolder();
    writeFileSync(Buffer.from(`${folder}/coût.dcarcsf`, 'latin1'), '');
    const { status, stderr } = await sealbench(['verify', folder, '--offline']);
    expect([status, stderr]).toEqual([2, expect.stringContaining('its name is not in UTF-8. Rename it.')]);
  });
});
