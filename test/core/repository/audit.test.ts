import { cpSync, existsSync, readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { fingerprintOf } from '../../../src/core/crypto/hashes.ts';
import { openRepository } from '../../../src/core/index.ts';
import { Database } from '../../../src/core/repository/database.ts';
import { MIGRATIONS } from '../../../src/core/repository/schema.ts';
import { collect, newFile, newFolder } from '../../support/files.ts';
import { smallPki } from '../../support/pki.ts';
import {
  contentsOf,
  editDatabase,
  faultsOf,
  fileSignedBy,
  flipBit,
  newRepository,
  storedFile,
} from '../../support/repository.ts';
import { crlOf } from '../../support/revocation.ts';
import { filesOf } from '../../support/trust.ts';

const { root, ca, person } = smallPki();
const list = crlOf(ca);
const trusting = { anchors: filesOf(root), crls: filesOf(crlOf(root), list), offline: true };
const files = [fileSignedBy(person, { name: 'a' }), newFile('b.txt'), fileSignedBy(person, { name: 'c' })];
const original = newFolder();
const DAMAGED = { code: 'repository-damaged' };
let records, head;

// Entries 1 to 3 are the receipts, and 4 is a later check of record 1.
beforeAll(async () => {
  const repository = await openRepository({ folder: original });
  await collect(repository.receiveAll(files, trusting));
  await repository.recheck('1', trusting);
  records = await collect(repository.listAll());
  ({ head } = await repository.audit());
  repository.close();
});

function copy() {
  const folder = newFolder();
  cpSync(original, folder, { recursive: true });
  return folder;
}

function edited(script) {
  const folder = copy();
  editDatabase(folder, script);
  return newRepository(folder);
}

/** Gives entries the hashes that their bodies should have, by the formula in the manual. */
function rehash(folder, from, to) {
  let previous = editDatabase(folder, 'SELECT previous FROM entries WHERE number = ?', from)[0].previous;
  for (const { number, record, body } of editDatabase(
    folder,
    'SELECT * FROM entries WHERE number BETWEEN ? AND ?',
    from,
    to,
  )) {
    const hash = fingerprintOf(`sealbench-chain-1\n${previous}\n${number}\n${record}\n${body}`);
    editDatabase(
      folder,
      `UPDATE entries SET previous = '${previous}', hash = '${hash}' WHERE number = ${number};
       UPDATE head SET hash = '${hash}' WHERE number = ${number}`,
    );
    previous = hash;
  }
}

const FORGERY = `UPDATE entries SET body = replace(body, '"verdict":"unsigned"', '"verdict":"valid"') WHERE number = 2;
                 UPDATE records SET verdict = 'valid' WHERE id = 2`;

test('a changed or missing file is named with its records, is never served, and is mended by the same bytes', async () => {
  const repository = await newRepository(copy());
  flipBit(storedFile(repository.folder, records[0].package.sha256));
  rmSync(storedFile(repository.folder, fingerprintOf(list)));
  expect(faultsOf(await repository.audit())).toEqual(['file-changed 1', 'file-missing 1 3']);
  const out = path.join(newFolder(), 'out');
  for (const call of ['savePackage', 'saveContent', 'exportBundle'])
    await expect(repository[call]('1', out)).rejects.toMatchObject(DAMAGED);
  for (const call of ['packagePath', 'prove', 'recheck'])
    await expect(repository[call]('1')).rejects.toMatchObject(DAMAGED);
  expect(existsSync(out)).toBe(false);

  await repository.receive(files[0], trusting);
  expect(await repository.audit({ head })).toMatchObject({ sound: true, records: 4 });
});

test('a changed row is named, and is not shown', async () => {
  const repository = await edited(FORGERY);
  expect(faultsOf(await repository.audit())).toEqual(['entry-changed 2']);
  await expect(repository.record('2')).rejects.toMatchObject(DAMAGED);
  expect(await repository.list()).toEqual({ records: [records[2], records[0]], damaged: ['2'], total: 3 });
  await expect(repository.exportCsv(path.join(newFolder(), 'out'))).rejects.toMatchObject(DAMAGED);
});

test('a change to any value in any table is found', async () => {
  const tables = editDatabase(original, "SELECT name FROM edited.sqlite_schema WHERE type = 'table'");
  const columns = tables.flatMap(({ name: table }) =>
    editDatabase(original, 'SELECT name, type FROM pragma_table_info(?)', table).map((column) => ({
      table,
      ...column,
    })),
  );
  expect(columns.length).toBeGreaterThan(15);
  for (const { table, name, type } of columns) {
    const values =
      type === 'TEXT'
        ? [`${name} || char(0)`, `CAST(x'ff' AS TEXT) || ${name}`]
        : [`${name} + 100`, `-${name} - 1`];
    for (const value of values) {
      const change = `UPDATE ${table} SET ${name} = ${value} WHERE rowid = 1`;
      const repository = await edited(change);
      expect((await repository.audit()).sound, change).toBe(false);
      for (const record of (await repository.list()).records) expect(records, change).toContainEqual(record);
    }
  }
});

test.each([
  ['a listing', 'DELETE FROM records WHERE id = 2', ['listing-changed 2']],
  ['a record', 'DELETE FROM records WHERE id = 2; DELETE FROM entries WHERE record = 2', ['entry-missing']],
  ['the last entry', 'DELETE FROM entries WHERE number = 4', ['entry-missing', 'listing-changed 1']],
  ['everything', 'DELETE FROM records; DELETE FROM entries', ['entry-missing']],
])('the loss of %s is found, also after further receipts', async (_what, script, faults) => {
  const repository = await edited(script);
  expect(faultsOf(await repository.audit())).toEqual(faults);
  expect((await repository.receive(files[1])).id).toBe('4');
  expect(faultsOf(await repository.audit())).toEqual(faults);
});

test('a receipt is refused where damage would give it an id that is taken', async () => {
  const repository = await edited('UPDATE head SET record = 1');
  await expect(repository.receive(files[1])).rejects.toMatchObject(DAMAGED);
  expect(await collect(repository.listAll())).toEqual(records);
});

test('a record cannot be hidden in an index or by a trigger', async () => {
  const schemaSays = (index) =>
    `PRAGMA writable_schema = ON; UPDATE edited.sqlite_schema SET sql = 'CREATE INDEX records_by_content ON records (${index})' WHERE name = 'records_by_content'`;
  const folder = copy();
  editDatabase(folder, schemaSays('names'));
  editDatabase(folder, 'REINDEX edited.records_by_content');
  editDatabase(folder, schemaSays('content'));
  const withTrigger = await edited(
    'CREATE TRIGGER edited.hide AFTER INSERT ON records BEGIN DELETE FROM records; END',
  );
  for (const repository of [await newRepository(folder), withTrigger])
    expect(faultsOf(await repository.audit())).toContain('database-damaged');
});

test('a forged hash breaks the chain, and a chain that was forged to its end fails against an earlier head', async () => {
  const repository = await edited(FORGERY);
  rehash(repository.folder, 2, 2);
  expect(faultsOf(await repository.audit())).toEqual(['chain-broken 3']);
  rehash(repository.folder, 2, 4);
  expect(faultsOf(await repository.audit())).toEqual([]);
  expect(faultsOf(await repository.audit({ head }))).toEqual(['head-unknown']);
});

test('damage to the database file is either found or harmless', async () => {
  const folder = copy();
  const file = path.join(folder, 'repository.db');
  const bytes = readFileSync(file);
  const used = [...bytes.keys()].filter((at) => bytes[at] !== 0);
  const structure = used.filter((at) => at % 16384 < 120 || at < 16384);
  await fc.assert(
    fc.asyncProperty(
      fc.oneof(fc.constantFrom(...used), fc.constantFrom(...structure)),
      fc.nat(7),
      async (at, bit) => {
        writeFileSync(file, bytes.with(at, bytes[at] ^ (1 << bit)));
        let repository;
        try {
          repository = await openRepository({ folder });
          if ((await repository.audit()).sound) expect(await collect(repository.listAll())).toEqual(records);
        } catch (error) {
          if (repository || !/^repository-(damaged|newer)$/.test(error.code)) throw error;
        } finally {
          repository?.close();
        }
      },
    ),
    { seed: 13, numRuns: 150 },
  );
});

test('a lost or emptied database is not taken for a new repository', async () => {
  for (const lose of [
    rmSync,
    truncateSync,
    (file) => writeFileSync(file, 'not a database, whatever its name says'),
  ]) {
    const folder = copy();
    lose(path.join(folder, 'repository.db'));
    const before = contentsOf(folder);
    await expect(openRepository({ folder })).rejects.toMatchObject(DAMAGED);
    expect(contentsOf(folder)).toEqual(before);
  }
});

test('a repository from a newer version is refused untouched, even by a program that has it open', async () => {
  const unknownSyntax =
    "PRAGMA writable_schema = ON; UPDATE edited.sqlite_schema SET sql = sql || ' FUTURE' WHERE name = 'head'";
  const repository = await newRepository(copy());
  for (const script of [`PRAGMA edited.user_version = ${MIGRATIONS.length + 1}`, unknownSyntax]) {
    editDatabase(repository.folder, script);
    const before = contentsOf(repository.folder);
    await expect(openRepository({ folder: repository.folder })).rejects.toMatchObject({
      code: 'repository-newer',
    });
    await expect(repository.receive(newFile('new.txt'))).rejects.toMatchObject({ code: 'repository-newer' });
    expect(contentsOf(repository.folder)).toEqual(before);
  }
});

test('an upgrade runs only the steps that are due, and all of them or none', async () => {
  const folder = copy();
  const file = path.join(folder, 'repository.db');
  const step = 'CREATE TABLE store.notes AS SELECT id FROM records';
  const before = contentsOf(folder);
  await expect(
    Database.open(file, { migrations: [...MIGRATIONS, step, 'SELECT * FROM absent'] }),
  ).rejects.toThrow();
  expect(contentsOf(folder)).toEqual(before);
  for (let time = 0; time < 2; time++)
    (await Database.open(file, { migrations: [...MIGRATIONS, step] })).close();
  expect(editDatabase(folder, 'SELECT count(*) AS count FROM notes')).toEqual([{ count: 3 }]);
});

test('a backup is a repository with the same head, replaces nothing, and says if it is of a damaged one', async () => {
  const repository = await newRepository(copy());
  const backup = path.join(newFolder(), 'new', 'backup');
  expect(await repository.backUp(backup)).toMatchObject({ sound: true, records: 3, head });
  for (const taken of [backup, newFile('a file')])
    await expect(repository.backUp(taken)).rejects.toMatchObject({ code: 'usage' });

  const controller = new AbortController();
  const unfinished = newFolder();
  let steps = 0;
  const cancelling = { signal: controller.signal, onProgress: () => ++steps === 3 && controller.abort() };
  await expect(repository.backUp(unfinished, cancelling)).rejects.toMatchObject({ code: 'cancelled' });
  expect(contentsOf(unfinished)).toEqual({});

  flipBit(storedFile(repository.folder, records[1].package.sha256));
  expect(faultsOf(await repository.backUp(unfinished))).toEqual(['file-changed 2']);
  expect(await collect((await newRepository(backup)).listAll())).toEqual(records);
});

test('a copy that fails removes the folders that it made, and no others', async () => {
  const repository = await newRepository(copy());
  const drive = newFolder();
  for (const folder of [path.join(drive, 'new', 'backup'), drive]) {
    const controller = new AbortController();
    const cancelling = { signal: controller.signal, onProgress: () => controller.abort() };
    await expect(repository.backUp(folder, cancelling)).rejects.toMatchObject({ code: 'cancelled' });
    expect(readdirSync(drive)).toEqual([]);
  }
  await expect(repository.backUp(path.join(drive, 'new', 'n'.repeat(300)))).rejects.toThrow('too long');
  expect(readdirSync(drive)).toEqual([]);
});

test('a copy that loses a race for its folder takes nothing from the winner', async () => {
  const repository = await newRepository(copy());
  const backup = newFolder();
  const outcomes = await Promise.allSettled([repository.backUp(backup), repository.backUp(backup)]);
  expect(outcomes.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
  expect((await (await newRepository(backup)).audit({ head })).faults).toEqual([]);
});
