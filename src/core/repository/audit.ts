// Recomputes all that a repository holds. Entries are never changed, so others may go on writing meanwhile.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { SealbenchError, toSealbenchError } from '../base/errors.ts';
import { advancer, throwIfCancelled } from '../base/task.ts';
import { quote } from '../base/text.ts';
import { ChainWalk } from './audit-chain.ts';
import { SHA256 } from './blobs.ts';
import { Database } from './database.ts';
import { filesOf } from './entry.ts';
import { isDamage } from './faults.ts';
import { nameRecords, readEntries, readHead } from './ledger.ts';
import { isListedTruly } from './listing.ts';
import { NO_ENTRY } from './schema.ts';
import { integer, type Sql, text } from './sql.ts';
import type { Store } from './store.ts';
import type { Audit, AuditFault, AuditOptions } from './types.ts';

const BATCH_SIZE = 500;

/** The records that need each stored file. */
type Needs = Map<string, number[]>;

export async function audit(store: Store, options: AuditOptions): Promise<Audit> {
  const sought = options.head?.trim().toLowerCase();
  if (sought !== undefined && !SHA256.test(sought))
    throw new SealbenchError(
      'usage',
      'A head is 64 hexadecimal digits. Copy it whole from an earlier check.',
    );
  const faults: AuditFault[] = [];
  /** Damage ends one step alone, so that the others still say what they can. */
  const read = async <T>(work: (sql: Sql) => T): Promise<T | undefined> => {
    await nextTurn();
    return store.database.read(work, options.signal).catch((error: unknown) => {
      if (!isDamage(error)) throw error;
      if (faults.at(-1)?.message !== error.message) faults.push(databaseFault(error.message));
      return undefined;
    });
  };

  const schema = await expectedSchema();
  faults.push(...((await read((sql) => structureFaults(sql, schema))) ?? []));
  const start = await read((sql) => {
    const head = readHead(sql);
    const strays = sql.number('SELECT count(*) FROM entries WHERE number NOT BETWEEN 1 AND ?', head.number);
    if (strays > 0)
      faults.push({ kind: 'chain-broken', records: [], message: `Entries outside the chain: ${strays}.` });
    return { head, listed: sql.rows<[number]>(`SELECT ${integer('id')} FROM records`).flat() };
  });
  const chain = new ChainWalk(start?.head ?? { number: 0, record: 0, hash: NO_ENTRY }, sought);
  while (await read((sql) => chain.step(sql)));
  for (const fault of chain.faults) faults.push(fault);

  const ids = [...new Set([...chain.records, ...(start?.listed ?? [])])];
  const named = new Set(
    faults.filter(({ kind }) => kind === 'entry-changed').flatMap(({ records }) => records),
  );
  const needs: Needs = new Map();
  for (let first = 0; first < ids.length; first += BATCH_SIZE) {
    const batch = ids.slice(first, first + BATCH_SIZE).filter((id) => !named.has(String(id)));
    faults.push(...((await read((sql) => batch.flatMap((id) => recordFaults(sql, id, needs)))) ?? []));
  }
  for await (const fault of fileFaults(store, needs, options)) faults.push(fault);

  let strayFiles = 0;
  for await (const sha256 of store.blobs.hashes()) if (!needs.has(sha256)) strayFiles++;
  const { entries, hash: head } = chain;
  return {
    sound: faults.length === 0,
    records: ids.length,
    entries,
    files: needs.size,
    strayFiles,
    head,
    faults,
  };
}

/** For a repository that is too damaged to be opened. */
export function auditOfUnreadable({ message }: SealbenchError): Audit {
  return {
    sound: false,
    records: 0,
    entries: 0,
    files: 0,
    strayFiles: 0,
    head: NO_ENTRY,
    faults: [databaseFault(message)],
  };
}

function databaseFault(message: string): AuditFault {
  return { kind: 'database-damaged', records: [], message };
}

/** A changed index, or a view or trigger that was slipped in, could hide a record whose rows are all sound. */
function structureFaults(sql: Sql, schema: string): AuditFault[] {
  const complaints = sql
    .rows<[string]>(`SELECT ${text('integrity_check')} FROM pragma_integrity_check(10)`)
    .flatMap(([complaint]) =>
      complaint === 'ok' ? [] : `SQLite finds the database damaged: ${quote(complaint)}.`,
    );
  if (schemaOf(sql) !== schema) complaints.push("The database's tables are not those that Sealbench made.");
  return complaints.map(databaseFault);
}

function schemaOf(sql: Sql): string {
  // SQLite's own tables, such as the statistics that ANALYZE leaves, change no answer.
  const own = "type = 'table' AND name GLOB 'sqlite_*'";
  return sql
    .rows(`SELECT ${text('sql')} FROM store.sqlite_schema WHERE NOT (${own}) ORDER BY name`)
    .join(';');
}

async function expectedSchema(): Promise<string> {
  const fresh = await Database.open(undefined);
  return fresh.read(schemaOf).finally(() => {
    fresh.close();
  });
}

function recordFaults(sql: Sql, id: number, needs: Needs): AuditFault[] {
  const fault = (kind: AuditFault['kind'], message: string): AuditFault[] => [
    { kind, records: [String(id)], message },
  ];
  const history = readEntries(sql, id);
  if (!history) return fault('entry-missing', `Record ${id} has no receipt that can be read.`);
  for (const sha256 of filesOf(history)) {
    if (!needs.has(sha256)) needs.set(sha256, []);
    needs.get(sha256)?.push(id);
  }
  return isListedTruly(sql, history)
    ? []
    : fault(
        'listing-changed',
        `The row by which record ${id} is listed and found is missing, or differs from its entries.`,
      );
}

async function* fileFaults(
  { blobs, folder }: Store,
  needs: Needs,
  options: AuditOptions,
): AsyncGenerator<AuditFault> {
  const advance = advancer(folder, 'verifying', options);
  let done = 0;
  for (const [sha256, ids] of needs) {
    const fault = (kind: AuditFault['kind'], what: string): AuditFault => {
      const records = ids.map(String);
      return { kind, records, message: `${nameRecords(records)}: ${what}` };
    };
    try {
      const state = await blobs.stateOf(sha256, () => {
        advance(done, needs.size);
      });
      if (state !== 'intact') yield fault(`file-${state}`, `${blobs.describe(sha256, state)}.`);
    } catch (error) {
      throwIfCancelled(options.signal);
      yield fault('file-missing', toSealbenchError(error).message);
    }
    done++;
  }
}
