import { LIMITS } from '../common/limits.ts';
import { jsonTokens } from '../text/json-tokens.ts';
import { type StoredCell, Table } from './table.ts';

const LITERAL = /^(?:-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?|true|false|null)$/;
const MAX_HEADING_LENGTH = 200;

type Next = () => string | undefined;

/**
 * An array of flat objects as a table. Undefined for anything that a table would misrepresent, such as nesting
 * or a repeated key. `cut` says that the text is only the start of the file.
 */
export function jsonTable(text: string, cut?: string): Table | undefined {
  const tokens = jsonTokens(text);
  const next: Next = () => tokens.next().value;
  const table = new Table();
  const columns = new Map<string, number>();
  if (next() !== '[') return undefined;
  let after: string | undefined;
  do {
    const cells = readRecord(next, columns);
    after = cells && next();
    if (cells && !table.add({ number: table.rows.length + 1, cells })) break;
  } while (after === ',');

  if (table.omissions.size === 0) {
    if (next() !== undefined || (after !== ']' && !cut)) return undefined;
    if (cut) table.omissions.add(cut);
  }
  for (const name of columns.keys()) table.columns.push({ name });
  return columns.size > 0 && table.rows.length > 0 ? table : undefined;
}

function readRecord(next: Next, columns: Map<string, number>): StoredCell[] | undefined {
  const cells: StoredCell[] = [];
  if (next() !== '{') return undefined;
  for (let token = next(); token !== '}'; token = next()) {
    const key = unquote(cells.length === 0 ? token : token === ',' ? next() : undefined);
    const value = next() === ':' ? valueOf(next()) : undefined;
    if (key === undefined || key.length > MAX_HEADING_LENGTH || value === undefined) return undefined;
    const column = columns.get(key) ?? columns.size;
    if (column >= LIMITS.tableColumns || column in cells) return undefined;
    columns.set(key, column);
    cells[column] = value;
  }
  return cells;
}

function valueOf(token = ''): StoredCell | undefined {
  if (LITERAL.test(token)) return token === 'null' ? { body: token, italic: true } : token;
  const body = unquote(token);
  // An identifier such as "1.2" must not line up as a number.
  return body === undefined ? undefined : { body };
}

function unquote(token = ''): string | undefined {
  if (token.length < 2 || !token.startsWith('"') || !token.endsWith('"')) return undefined;
  try {
    return token.includes('\\') ? (JSON.parse(token) as string) : token.slice(1, -1);
  } catch {
    return undefined;
  }
}
