// Appends to the hash chain, and reads records from it. Each function runs inside a transaction.
import { SealbenchError } from '../base/errors.ts';
import { quote } from '../base/text.ts';
import {
  type CheckEntry,
  filesOf,
  hashOf,
  type History,
  type Link,
  type ReceiptEntry,
  recordOf,
} from './entry.ts';
import { damage } from './faults.ts';
import { isListedTruly, listingOf, writeListing } from './listing.ts';
import { integer, type Sql, text, type Value } from './sql.ts';

/** Kept apart from the entries, so that the loss of the last ones shows, and no id is given twice. */
export interface Head {
  number: number;
  record: number;
  hash: string;
}

export function readHead(sql: Sql): Head {
  const [head, twin] = sql.rows<[number, number, string]>(
    `SELECT ${integer('number')}, ${integer('record')}, ${text('hash')} FROM head`,
  );
  if (!head || twin) throw damage("The repository's note of its last entry was changed");
  return { number: head[0], record: head[1], hash: head[2] };
}

export function readLinks(sql: Sql, clause: string, ...values: Value[]): (Link & { hash: string })[] {
  const columns = [...['number', 'record'].map(integer), ...['previous', 'hash', 'body'].map(text)];
  return sql
    .rows<[number, number, string, string, string]>(
      `SELECT ${columns.join()} FROM entries ${clause}`,
      ...values,
    )
    .map(([number, record, previous, hash, body]) => ({ number, record, previous, hash, body }));
}

export function appendReceipt(sql: Sql, receipt: ReceiptEntry): History {
  return append(sql, { id: readHead(sql).record + 1, receipt, checks: [] });
}

export function appendCheck(sql: Sql, history: History, check: CheckEntry): History {
  return append(sql, { ...history, checks: [...history.checks, check] });
}

function append(sql: Sql, history: History): History {
  const head = readHead(sql);
  const body = JSON.stringify(history.checks.at(-1) ?? history.receipt);
  const link = { number: head.number + 1, record: history.id, previous: head.hash, body };
  const hash = hashOf(link);
  sql.run('INSERT INTO entries VALUES (?, ?, ?, ?, ?)', link.number, link.record, link.previous, hash, body);
  sql.run('UPDATE head SET number = ?, record = max(record, ?), hash = ?', link.number, link.record, hash);
  writeListing(sql, history);
  // A damaged head can give out an id twice. What cannot be read back must not be reported as kept.
  if (!readHistory(sql, history.id)) throw damage('The repository cannot take another entry');
  return history;
}

/** Undefined unless the record has entries, and each is as it was written. */
export function readEntries(sql: Sql, id: number): History | undefined {
  const links = readLinks(sql, 'WHERE record = ? ORDER BY number', id);
  if (links.some((link) => hashOf(link) !== link.hash)) return undefined;
  try {
    const [receipt, ...later] = links.map(({ body }) => JSON.parse(body) as ReceiptEntry | CheckEntry);
    const checks = later.filter((entry) => entry.kind === 'check');
    if (receipt?.kind !== 'receipt' || checks.length < later.length) return undefined;
    const history = { id, receipt, checks };
    // These throw on a body that has the right hash but not the right shape.
    for (const derive of [recordOf, filesOf, listingOf]) derive(history);
    return history;
  } catch {
    return undefined;
  }
}

/** Undefined for a record that is damaged in its entries or its listing. */
export function readHistory(sql: Sql, id: number): History | undefined {
  const history = readEntries(sql, id);
  return history && isListedTruly(sql, history) ? history : undefined;
}

export function requireHistory(sql: Sql, id: string): History {
  const number = /^[1-9]\d{0,14}$/.test(id) ? Number(id) : Infinity;
  if (number > readHead(sql).record)
    throw new SealbenchError(
      'record-missing',
      `There is no record ${quote(id)}. List the records to find its id.`,
    );
  const history = readHistory(sql, number);
  if (!history) throw changedRecords([id]);
  return history;
}

export function changedRecords(ids: readonly string[]): SealbenchError {
  return damage(
    `${nameRecords(ids)} ${ids.length === 1 ? 'was' : 'were'} changed or damaged, and cannot be shown`,
  );
}

const MAX_IDS_NAMED = 10;

export function nameRecords(ids: readonly string[]): string {
  const more = ids.length > MAX_IDS_NAMED ? ` and ${ids.length - MAX_IDS_NAMED} more` : '';
  return `${ids.length === 1 ? 'Record' : 'Records'} ${ids.slice(0, MAX_IDS_NAMED).join(', ')}${more}`;
}
