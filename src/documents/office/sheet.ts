import { parseDate } from 'numfmt';
import type { TableCell } from '../outline.ts';
import { LIMITS } from '../common/limits.ts';
import { type StoredRow, Table } from '../tables/table.ts';
import { type CellStyle, PLAIN, showValue } from './cell-styles.ts';
import { type Attributes, isOn, type OfficePackage, type Visitor } from './package.ts';
import { StringGatherer, unescapeText } from './shared-strings.ts';

const DEFAULT_WIDTH = 9;
const MAX_COLUMN_WIDTH = 80;
const MAX_MERGES = 100_000;
/** A longer run of empty rows is skipped, so that a value far below cannot go unseen. */
const MAX_GAP = 20;

interface WorkbookContext {
  styles: CellStyle[];
  strings: string[];
  from1904: boolean;
}

export async function readSheet(
  office: OfficePackage,
  part: string,
  context: WorkbookContext,
): Promise<Table> {
  const reader = new SheetReader(context);
  await office.walk(part, reader);
  return reader.table;
}

class SheetReader implements Visitor {
  readonly table = new Table();
  readonly #context: WorkbookContext;
  readonly #inline = new StringGatherer();
  #row: StoredRow = { number: 0, cells: [] };
  #column = -1;
  #cell: Attributes = {};
  #content: { v?: string; f?: string } = {};
  #reading: 'v' | 'f' | undefined;
  #isFull = false;

  constructor(context: WorkbookContext) {
    this.#context = context;
    for (let column = 0; column < LIMITS.tableColumns; column++)
      this.table.columns.push({ width: DEFAULT_WIDTH });
  }

  open(name: string, attributes: Attributes): void {
    this.#inline.open(name);
    if (name === 'c') {
      this.#cell = attributes;
      this.#content = {};
      this.#column = parseReference(attributes.r)?.column ?? this.#column + 1;
    } else if (name === 'v' || name === 'f') {
      this.#reading = name;
      this.#content[name] = '';
    } else if (name === 'row') {
      const hidden = isOn(attributes.hidden) || Number(attributes.ht) === 0;
      this.#row = { number: Math.trunc(Number(attributes.r)) || this.#row.number + 1, hidden, cells: [] };
      this.#column = -1;
    } else if (name === 'col') this.#describeColumns(attributes);
    else if (name === 'mergeCell') this.#merge(attributes.ref ?? '');
  }

  text(text: string): void {
    if (this.#reading) this.#content[this.#reading] = (this.#content[this.#reading] ?? '') + text;
    else this.#inline.text(text);
  }

  close(name: string): void {
    this.#inline.close(name);
    this.#reading = undefined;
    if (name === 'c') {
      const cell = this.#finishCell();
      if (cell && this.#column >= LIMITS.tableColumns) this.table.omitColumns();
      else if (cell) this.#row.cells[this.#column] = cell;
    } else if (name === 'row' && this.#row.cells.length > 0 && !this.#isFull) this.#finishRow();
  }

  isDone(): boolean {
    return this.#isFull;
  }

  #finishCell(): TableCell | undefined {
    const { styles, strings, from1904 } = this.#context;
    const { t: type, s: styleIndex = '0' } = this.#cell;
    const { v: value = '', f: formula } = this.#content;
    const style = styles[Number(styleIndex)] ?? PLAIN;
    const inline = this.#inline.take();
    if (inline !== '') return showValue(inline, style, from1904);
    if (value === '') {
      if (formula === undefined || (type === 'str' && this.#content.v === '')) return undefined;
      this.table.omissions.add('Some formulas were saved without a result, and stand here as formulas.');
      return { body: `=${formula || '…'}`, italic: true };
    }
    if (type === 's') return showValue(strings[Number(value)] ?? '#MISSING', style, from1904);
    if (type === 'str') return showValue(unescapeText(value), style, from1904);
    if (type === 'b') return { body: isOn(value) ? 'TRUE' : 'FALSE', align: 'center' };
    if (type === 'e') return { body: value, align: 'center' };
    if (type === 'd')
      return showValue(parseDate(value.replace('T', ' ').replace('Z', ''))?.value ?? value, style, false);
    return showValue(Number.isFinite(Number(value)) ? Number(value) : value, style, from1904);
  }

  #finishRow(): void {
    const next = (this.table.rows.at(-1)?.number ?? 0) + 1;
    const gap = this.#row.number - next;
    if (gap <= MAX_GAP) for (let row = 0; row < gap; row++) this.table.add({ number: next + row, cells: [] });
    this.#isFull = !this.table.add(this.#row);
  }

  #describeColumns({ min, max, width, hidden }: Attributes): void {
    const column = {
      width: Math.min(Math.round(Number(width)) || DEFAULT_WIDTH, MAX_COLUMN_WIDTH),
      hidden: isOn(hidden) || Number(width) === 0,
    };
    this.table.columns.fill(column, Math.max(Number(min) - 1, 0), Number(max));
  }

  #merge(range: string): void {
    const [start, end] = range.split(':', 2).map(parseReference);
    if (start && end && this.table.merges.length < MAX_MERGES)
      this.table.merges.push({ top: start.row, bottom: end.row, left: start.column, right: end.column });
  }
}

function parseReference(reference = ''): { row: number; column: number } | undefined {
  const [, letters, digits] = /^([A-Z]{1,3})(\d+)$/.exec(reference) ?? [];
  if (letters === undefined) return undefined;
  let column = 0;
  for (const letter of letters) column = column * 26 + letter.charCodeAt(0) - 64;
  return { row: Number(digits), column: column - 1 };
}
