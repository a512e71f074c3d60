// The lines of a .xer: ERMHDR, then for each table %T its name, %F its fields and %R its rows, and %E.
import { damaged } from '../common/refusal.ts';
import type { Source } from '../common/source.ts';
import { textOf } from './stream-text.ts';
import { checkSize, MAX_TEXT_BYTES, MAX_TEXT_LENGTH, unexpected } from './values.ts';

/** Gives a field's text, or undefined where it is empty or absent. */
export type XerRow = (field: string) => string | undefined;

export interface XerTable {
  required: string[];
  visit: (row: XerRow) => void;
}

/** Streams the rows of the tables named, and passes over the others. */
export async function readXerTables(source: Source, tables: Map<string, XerTable>): Promise<void> {
  checkSize(source, MAX_TEXT_BYTES);
  let name = '';
  let table: XerTable | undefined;
  let columns = new Map<string, number>();
  let width = 0;
  let hasEnded = false;

  for await (const lines of linesOf(source)) {
    for (const line of lines) {
      // Old exports end in DOS's end-of-file mark.
      if (line.trim().replace('\x1a', '') === '') continue;
      if (hasEnded) throw unexpected('It goes on after its end mark');
      const mark = line.slice(0, 3).trimEnd();
      if (mark === '%E') hasEnded = true;
      else if (mark === '%T') {
        name = line.slice(3).trim().toUpperCase();
        [table, width] = [tables.get(name), 0];
      } else if (!table) continue;
      else if (mark === '%F') {
        const fields = line.trimEnd().toLowerCase().split('\t');
        [columns, width] = [new Map(fields.map((field, index) => [field.trim(), index])), fields.length];
        const missing = table.required.find((field) => !columns.has(field));
        if (missing) throw unexpected(`Its table ${name} has no field ${missing}`);
        if (columns.size < width) throw unexpected(`Its table ${name} names a field twice`);
      } else {
        const cells = line.split('\t');
        // A tab or a line break inside a value would move every later value to another field.
        if (mark !== '%R' || width === 0 || cells.slice(width).some((cell) => cell.trim()))
          throw unexpected(`A row of its table ${name} does not fit the table's fields`);
        table.visit((field) => cells[columns.get(field) ?? cells.length]?.trim() || undefined);
      }
    }
  }
  if (!hasEnded) throw damaged();
}

async function* linesOf(source: Source): AsyncGenerator<string[]> {
  let rest = '';
  for await (const text of textOf(source)) {
    const lines = (rest + text).split(/[\r\n]+/);
    rest = lines.pop() ?? '';
    if (rest.length > MAX_TEXT_LENGTH) throw unexpected('One of its lines is too long');
    yield lines;
  }
  yield [rest];
}
