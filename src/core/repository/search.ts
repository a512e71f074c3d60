// A search reads the narrow `records` table from end to end. That finds any part of a word, and needs no
// index that could disagree with the records.
import { SealbenchError } from '../base/errors.ts';
import { SHA256 } from './blobs.ts';
import type { Database } from './database.ts';
import { recordOf } from './entry.ts';
import { changedRecords, readHistory } from './ledger.ts';
import { folded } from './listing.ts';
import { integer, type Sql, type Value } from './sql.ts';
import type { RecordFilter, RecordPage, RecordQuery, RepositoryRecord } from './types.ts';

const PAGE_SIZE = 50;
const BATCH_SIZE = 500;
const MAX_WORDS = 32;

type Condition = [clause: string, ...values: Value[]];

export function readPage(sql: Sql, { offset = 0, limit = PAGE_SIZE, ...filter }: RecordQuery): RecordPage {
  if (![offset, limit].every((count) => Number.isSafeInteger(count) && count >= 0))
    throw new SealbenchError('usage', 'The offset and the limit must be whole numbers, from 0 up.');
  const [where, ...values] = conditionOf(filter);
  const ids = idsOf(sql, `${where} ORDER BY id DESC LIMIT ? OFFSET ?`, ...values, limit, offset);
  // Counting goes on where the page ended, so that the table is read only once.
  const last = ids.at(-1);
  const counted = last === undefined ? 0 : offset + ids.length;
  const isAll = ids.length < limit && (last !== undefined || offset === 0);
  const rest = isAll
    ? 0
    : sql.number(
        `SELECT count(*) FROM records WHERE ${where} AND id < ?`,
        ...values,
        last ?? Number.MAX_SAFE_INTEGER,
      );
  return { ...readRecords(sql, ids), total: counted + rest };
}

/** Oldest first, with no lock held between batches. Throws at the end if damaged records were left out. */
export async function* eachRecord(
  database: Database,
  filter: RecordFilter,
  signal?: AbortSignal,
): AsyncGenerator<RepositoryRecord> {
  const [where, ...values] = conditionOf(filter);
  const ids = await database.read((sql) => idsOf(sql, `${where} ORDER BY id`, ...values), signal);
  const damaged: string[] = [];
  for (let start = 0; start < ids.length; start += BATCH_SIZE) {
    const batch = await database.read(
      (sql) => readRecords(sql, ids.slice(start, start + BATCH_SIZE)),
      signal,
    );
    damaged.push(...batch.damaged);
    yield* batch.records;
  }
  if (damaged.length > 0) throw changedRecords(damaged);
}

function idsOf(sql: Sql, clauses: string, ...values: Value[]): number[] {
  return sql.rows<[number]>(`SELECT ${integer('id')} FROM records WHERE ${clauses}`, ...values).flat();
}

function readRecords(sql: Sql, ids: readonly number[]): Omit<RecordPage, 'total'> {
  const histories = ids.map((id) => readHistory(sql, id));
  return {
    records: histories.filter((history) => !!history).map(recordOf),
    damaged: ids.filter((_id, index) => !histories[index]).map(String),
  };
}

function conditionOf({ text, name, signer, verdict, approval, from, before }: RecordFilter): Condition {
  const conditions: Condition[] = [['TRUE']];
  if (verdict) conditions.push(['verdict = ?', verdict]);
  if (approval) conditions.push(['approval = ?', approval]);
  if (from) conditions.push(['received >= ?', millisecondsOf(from)]);
  if (before) conditions.push(['received < ?', millisecondsOf(before)]);
  for (const word of wordsOf(name)) conditions.push(['instr(names, ?)', word]);
  for (const word of wordsOf(signer)) conditions.push(['instr(signers, ?)', word]);
  for (const word of wordsOf(text)) {
    conditions.push(
      SHA256.test(word)
        ? ['(? IN (content, package) OR instr(names, ?))', word, word]
        : ['(instr(names, ?) OR instr(signers, ?))', word, word],
    );
  }
  return [
    conditions.map(([clause]) => clause).join(' AND '),
    ...conditions.flatMap(([, ...values]) => values),
  ];
}

/** The longest first, which rules out the most. */
function wordsOf(text = ''): string[] {
  const words = [...new Set(text.split(/\s+/).map(folded))].filter(Boolean);
  if (words.length > MAX_WORDS)
    throw new SealbenchError('usage', `A search can have at most ${MAX_WORDS} words. Leave some out.`);
  return words.sort((a, b) => b.length - a.length);
}

function millisecondsOf(time: Date): number {
  if (time instanceof Date && !Number.isNaN(time.getTime())) return time.getTime();
  throw new SealbenchError('usage', 'A time in the filter is not a valid Date.');
}
