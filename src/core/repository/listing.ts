// The row by which a record is found. It only repeats the record's entries, and is always checked against them.
import type { Report } from '../report/report.ts';
import { visible, withoutCaseOrAccents } from '../base/text.ts';
import type { History, ReceiptEntry } from './entry.ts';
import type { Sql, Value } from './sql.ts';

const COLUMNS = 'id, names, signers, verdict, approval, received, checks, content, package';
const PLACES = COLUMNS.replace(/\w+/g, '?');
/** Every search reads these columns, and a stranger chooses what is in them. */
const MAX_SEARCH_TEXT = 4000;

/** Text as it is compared: without case or accents. */
export function folded(text: string): string {
  return visible(withoutCaseOrAccents(text));
}

export function searchTextOf(
  name: string,
  { content, documents = [], signatures }: Report,
): ReceiptEntry['search'] {
  const joined = (texts: string[]): string => {
    const all = [...new Set(texts.map(folded))];
    const distinct = all.filter((text, index) => index === 0 || !all[0]?.includes(text));
    return Buffer.from(distinct.join('\n').slice(0, MAX_SEARCH_TEXT)).toString();
  };
  return {
    names: joined([name, ...[content, ...documents].map((inside) => inside?.name ?? '')]),
    // Without RFC 4514's escapes, so that "Acme, Inc." is found as it is written.
    signers: joined(signatures.map(({ subject }) => subject.replace(/\\(.)/g, '$1'))),
  };
}

/** A file with no content of its own, such as an unsigned one, is its own content. */
export function contentHashOf({ report, package: { sha256 } }: ReceiptEntry): string {
  return report.content?.sha256 ?? sha256;
}

export function writeListing(sql: Sql, history: History): void {
  sql.run(`REPLACE INTO records (${COLUMNS}) VALUES (${PLACES})`, ...listingOf(history));
}

/** Compared by SQLite, which sees the bytes that its searches see. */
export function isListedTruly(sql: Sql, history: History): boolean {
  return (
    sql.number(`SELECT count(*) FROM records WHERE (${COLUMNS}) = (${PLACES})`, ...listingOf(history)) === 1
  );
}

export function listingOf({ id, receipt, checks }: History): Value[] {
  const { verdict, approval } = (checks.at(-1) ?? receipt).report;
  const { search, receivedAt } = receipt;
  const texts = [search.names, search.signers, verdict, approval].map(String);
  const hashes = [contentHashOf(receipt), receipt.package.sha256].map(String);
  return [id, ...texts, Date.parse(receivedAt), checks.length, ...hashes];
}
