import type { PreviewView, Syntax } from '../outline.ts';
import { inMegabytes, LIMITS } from '../common/limits.ts';
import type { Candidate, Reading } from '../common/reading.ts';
import { memorySource, type Source } from '../common/source.ts';
import { csvTable, detectDialect } from '../tables/csv.ts';
import { jsonTable } from '../tables/json.ts';
import type { Table } from '../tables/table.ts';
import { decode, detectEncoding, type Encoding } from './encoding.ts';
import { breakLines, indent } from './layout.ts';
import { TextPager } from './pager.ts';

const ENCODING_SAMPLE = 4 << 20;
const SYNTAX_SAMPLE = 64 << 10;
/** Lines this long on average were not laid out for people. */
const LONG_LINE = 300;

const XML_START = /^\s*<(?:\?|!--|!DOCTYPE|[\p{L}_][\p{L}\d:._-]*[\s/>])/iu;
const JSON_START = /^\s*(?:\{\s*["}]|\[\s*(?:[[\]{"]|(?:-?\d[\d.eE+-]*|true|false|null)\s*[,\]]))/;

/** Undefined where the bytes are not text. */
export async function readText({ source }: Candidate): Promise<Reading | undefined> {
  const start = await source.read(0, ENCODING_SAMPLE);
  const encoding = detectEncoding(start);
  if (!encoding) return undefined;
  const head = decode(start.subarray(encoding.start, SYNTAX_SAMPLE), encoding.name);
  const syntax = XML_START.test(head) ? 'xml' : JSON_START.test(head) ? 'json' : 'plain';

  const stored = new TextPager(source, encoding);
  const formatted = syntax !== 'plain' && isDense(head) ? await format(source, encoding, syntax) : undefined;
  const { type, table } = await tabulate(source, encoding, syntax, head);
  const views: PreviewView[] = table ? [{ kind: 'table' }] : [];
  if (formatted) views.push({ kind: 'text', syntax, formatted: true, blocks: formatted.blocks });
  views.push({ kind: 'text', syntax, formatted: false, blocks: stored.blocks });
  return {
    family: syntax === 'plain' ? 'text' : syntax,
    outline: { type, encoding: encoding.name, views, concerns: [] },
    text: (wantsFormatted) => (wantsFormatted && formatted ? formatted : stored),
    table: table && (() => Promise.resolve(table)),
  };
}

function isDense(head: string): boolean {
  const lines = head.trim().split(/\r\n?|\n/).length;
  return lines <= 2 || head.length / lines > LONG_LINE;
}

async function format(source: Source, encoding: Encoding, syntax: 'xml' | 'json'): Promise<TextPager> {
  const indented =
    source.size <= LIMITS.formattedBytes
      ? indent(await textOf(source, encoding, source.size), syntax)
      : undefined;
  return indented === undefined
    ? new TextPager(source, encoding, (text) => breakLines(text, syntax))
    : new TextPager(memorySource(Buffer.from(indented)), { name: 'UTF-8', start: 0 });
}

async function tabulate(
  source: Source,
  encoding: Encoding,
  syntax: Syntax,
  head: string,
): Promise<{ type: string; table?: Table }> {
  if (syntax === 'xml') return { type: 'XML' };
  if (head.startsWith('ERMHDR\t')) return { type: 'Primavera XER' };
  const cut =
    source.size > LIMITS.tableBytes
      ? `The table holds only the first ${inMegabytes(LIMITS.tableBytes)} of the file.`
      : undefined;
  const text = (): Promise<string> => textOf(source, encoding, LIMITS.tableBytes);
  if (syntax === 'json')
    return { type: 'JSON', table: /^\s*\[\s*\{/.test(head) ? jsonTable(await text(), cut) : undefined };
  const dialect = detectDialect(head, source.size > SYNTAX_SAMPLE);
  return dialect ? { type: dialect.type, table: csvTable(await text(), dialect, cut) } : { type: 'Text' };
}

async function textOf(source: Source, { name, start }: Encoding, length: number): Promise<string> {
  return decode(await source.read(start, length), name);
}
