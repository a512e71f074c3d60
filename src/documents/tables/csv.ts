import Papa from 'papaparse';
import { Table } from './table.ts';

const SAMPLE_ROWS = 200;
/** A title above the header, or a total below, has fewer fields than the rest. */
const MIN_REGULAR_SHARE = 0.6;
const SEPARATOR_LINE = /^"?sep=([^\r\n"])"?(?:\r\n?|\n)/i;

/** The likelier first where two fit alike: a file with semicolons often has commas in its numbers. */
const TYPES = new Map([
  ['\t', 'CSV with tabs'],
  [';', 'CSV with semicolons'],
  [',', 'CSV'],
]);

export interface Dialect {
  delimiter: string;
  type: string;
}

/** Undefined where the text is no table. Papa Parse's own guess takes any prose with a comma for one. */
export function detectDialect(head: string, isCutShort: boolean): Dialect | undefined {
  const stated = SEPARATOR_LINE.exec(head)?.[1];
  if (stated) return { delimiter: stated, type: TYPES.get(stated) ?? 'CSV' };
  const [best] = [...TYPES]
    .map(([delimiter, type]) => ({ delimiter, type, share: regularShare(head, delimiter, isCutShort) }))
    .sort((a, b) => b.share - a.share);
  return best && best.share >= MIN_REGULAR_SHARE ? best : undefined;
}

/** `cut` says that the text is only the start of the file. */
export function csvTable(text: string, { delimiter }: Dialect, cut?: string): Table {
  const table = new Table();
  const body = withLineFeeds(text.replace(SEPARATOR_LINE, ''));
  Papa.parse<string[]>(cut ? body.slice(0, body.lastIndexOf('\n')) : body.replace(/\n$/, ''), {
    delimiter,
    newline: '\n',
    // The fast mode splits the whole text into lines before any limit can stop it.
    fastMode: false,
    step({ data, errors }, parser) {
      if (errors.length > 0 && !cut)
        table.omissions.add('Quotes are out of place, so cells may run together.');
      if (!table.add({ number: table.rows.length + 1, cells: data })) parser.abort();
    },
  });
  if (cut && table.omissions.size === 0) table.omissions.add(cut);
  alignHeadings(table);
  return table;
}

/** A heading stands over its numbers, or it seems to belong to the column before. A title is left to run on. */
function alignHeadings({ rows: [first], outline: { columns } }: Table): void {
  if (first?.cells.length !== columns.length || first.cells.includes('')) return;
  first.cells = first.cells.map((cell, column) =>
    typeof cell === 'string' && columns[column]?.numeric ? { body: cell, align: 'right' } : cell,
  );
}

/** The share of rows that have the commonest number of fields. */
function regularShare(head: string, delimiter: string, isCutShort: boolean): number {
  const { data } = Papa.parse<string[]>(withLineFeeds(head), {
    delimiter,
    newline: '\n',
    preview: SAMPLE_ROWS,
  });
  const rows = (isCutShort ? data.slice(0, -1) : data).filter((row) => row.join('').trim() !== '');
  const tally = new Map<number, number>();
  for (const row of rows)
    if (row.length > 1 && !isProse(row)) tally.set(row.length, (tally.get(row.length) ?? 0) + 1);
  const commonest = Math.max(0, ...tally.values());
  return commonest < 2 ? 0 : commonest / rows.length;
}

function isProse(fields: string[]): boolean {
  return (
    fields.slice(1).every((field) => /^ \p{Ll}/u.test(field)) &&
    fields.join('').split(' ').length > fields.length + 2
  );
}

function withLineFeeds(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}
