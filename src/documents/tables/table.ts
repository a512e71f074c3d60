import type { TableCell, TableColumn, TableOutline, TableRow } from '../outline.ts';
import { inDigits, LIMITS } from '../common/limits.ts';
import { type Merge, mergeCells, spillText } from './spans.ts';

const CELLS_PER_BLOCK = 1500;
const MIN_COLUMN_WIDTH = 4;
const MAX_COLUMN_WIDTH = 48;
/** One long text can stand in every cell of a sheet at almost no cost to the file. */
const CHARACTERS_PER_BLOCK = 500_000;
const SHORTENED_LENGTH = 100;
const NUMBER = /^[-+(]?[$€£]?\d[\d.,]*(?:e[-+]?\d+)?[%)]?$/i;

/** A plain string is a cell of a text file, which has no style. */
export type StoredCell = TableCell | string;

export interface StoredRow {
  number: number;
  hidden?: boolean;
  /** Sparse. */
  cells: (StoredCell | undefined)[];
}

/** Rows in memory, within the limits, handed out in blocks. */
export class Table {
  readonly rows: StoredRow[] = [];
  readonly merges: Merge[] = [];
  /** What the file says of each column, where it says anything. */
  readonly columns: (Partial<TableColumn> | undefined)[] = [];
  readonly omissions = new Set<string>();
  #cells = 0;
  #outline: TableOutline | undefined;

  /** False once the table is full, and the row was left out. */
  add(row: StoredRow): boolean {
    if (row.cells.length > LIMITS.tableColumns) {
      row.cells.length = LIMITS.tableColumns;
      this.omitColumns();
    }
    this.#cells += Math.max(row.cells.length, 2);
    if (this.#cells > LIMITS.tableCells) {
      this.omissions.add(`The table holds only the first ${inDigits(this.rows.length)} rows.`);
      return false;
    }
    this.rows.push(row);
    return true;
  }

  omitColumns(): void {
    this.omissions.add(`The table holds only the first ${LIMITS.tableColumns} columns.`);
  }

  /** To be asked for once all rows are in. */
  get outline(): TableOutline {
    return (this.#outline ??= this.#describe());
  }

  block(index: number): TableRow[] {
    const { columns, rowsPerBlock } = this.outline;
    let room = CHARACTERS_PER_BLOCK;
    const show = (stored: StoredCell | undefined): TableCell => {
      const cell = toCell(stored);
      const length = Math.min(cell.body.length, Math.max(room, SHORTENED_LENGTH));
      room -= length;
      const rest = cell.body.length - length;
      if (rest > 0)
        cell.body = `${cell.body.slice(0, length)}… [${inDigits(rest)} more characters not shown]`;
      return cell;
    };
    const rows = this.rows
      .slice(index * rowsPerBlock, (index + 1) * rowsPerBlock)
      .map(({ number, hidden = false, cells }) => ({
        number,
        hidden,
        cells: columns.map((_, column) => show(cells[column])),
      }));
    mergeCells(rows, this.merges);
    if (!this.outline.named) spillText(rows, columns);
    return rows;
  }

  #describe(): TableOutline {
    const named = this.columns.some((column) => column?.name !== undefined);
    const count = this.rows.reduce(
      (most, { cells }) => Math.max(most, cells.length),
      named ? this.columns.length : 0,
    );
    const measures = Array.from({ length: count }, () => ({ text: 0, number: 0, balance: 0 }));
    for (const { cells } of this.rows) {
      cells.forEach((stored, column) => {
        const [{ body, align }, measure] = [toCell(stored), measures[column]];
        if (!measure || body === '') return;
        const kind = align === 'right' ? 'number' : 'text';
        measure[kind] = Math.max(measure[kind], Math.min(body.length, MAX_COLUMN_WIDTH));
        measure.balance += kind === 'number' ? 1 : -1;
      });
    }
    const columns = measures.map(({ text, number, balance }, index): TableColumn => {
      const { name = columnLetters(index), width = text, hidden } = this.columns[index] ?? {};
      // A number is never broken over lines, so its column grows.
      const needed = Math.max(width, number, Math.min(name.length + 1, MAX_COLUMN_WIDTH), MIN_COLUMN_WIDTH);
      return { name, width: needed, hidden, numeric: balance > 0 };
    });
    return {
      columns,
      named,
      rows: this.rows.length,
      rowsPerBlock: Math.min(Math.max(Math.floor(CELLS_PER_BLOCK / Math.max(count, 1)), 10), 100),
      partial: [...this.omissions].join(' ') || undefined,
    };
  }
}

function toCell(stored: StoredCell = ''): TableCell {
  if (typeof stored !== 'string') return { ...stored };
  return NUMBER.test(stored) ? { body: stored, align: 'right' } : { body: stored };
}

function columnLetters(index: number): string {
  return (
    (index < 26 ? '' : columnLetters(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26))
  );
}
