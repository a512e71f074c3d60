import type { SignatureReport } from '../report/report.ts';
import { type History, type ReceiptEntry, recordOf } from './entry.ts';
import { readHistory } from './ledger.ts';
import { contentHashOf } from './listing.ts';
import { integer, type Sql } from './sql.ts';
import type { RecordDetail, Relative } from './types.ts';

const MAX_SHOWN = 20;
/** Keeps a receipt quick, however often its content has come before. */
const MAX_CONSIDERED = 1000;

/** A record with the others that have the same content. */
export function detailOf(sql: Sql, history: History): RecordDetail {
  const { id, receipt } = history;
  const others = sql.rows<[number]>(
    `SELECT ${integer('id')} FROM (SELECT id, names, signers FROM records WHERE content = ? AND id <> ? ORDER BY id LIMIT ?)
     ORDER BY names = ? AND signers = ?, id LIMIT ?`,
    ...[contentHashOf(receipt), id, MAX_CONSIDERED, receipt.search.names, receipt.search.signers, MAX_SHOWN],
  );
  const relatives = others.flatMap(([other]) => readHistory(sql, other) ?? []);
  return { ...recordOf(history), relatives: relatives.map((other) => relativeOf(other, receipt)) };
}

function relativeOf({ id, receipt }: History, own: ReceiptEntry): Relative {
  const subjectsOf = (entry: ReceiptEntry): string =>
    JSON.stringify([...new Set(signersOf(entry).map(({ subject }) => subject))].sort());
  return {
    id: String(id),
    name: receipt.name,
    receivedAt: receipt.receivedAt,
    signers: signersOf(receipt).map(({ name }) => name),
    otherName: namesOf(receipt) !== namesOf(own),
    otherSigner: subjectsOf(receipt) !== subjectsOf(own),
  };
}

function namesOf({ name, report }: ReceiptEntry): string {
  return JSON.stringify([name, report.content?.name]).normalize();
}

function signersOf({ report }: ReceiptEntry): SignatureReport[] {
  return report.integrity === 'intact' ? report.signatures : [];
}
