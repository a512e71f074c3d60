import type { TableColumn, TableRow } from '../outline.ts';

/** Rows by their numbers, columns from 0; both ends included. */
export interface Merge {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

/** Joins the part of each merged range that lies in these rows, unless that would cover a value. */
export function mergeCells(rows: TableRow[], merges: Merge[]): void {
  const [first = 0, last = 0] = [rows[0]?.number, rows.at(-1)?.number];
  for (const { top, bottom, left, right } of merges) {
    if (bottom < first || top > last) continue;
    const spanned = rows.filter(({ number }) => number >= top && number <= bottom);
    const anchor = spanned[0]?.cells[left];
    if (!anchor || anchor.columnSpan) continue;
    const end = Math.min(right + 1, spanned[0]?.cells.length ?? 0);
    const isFree = ({ cells }: TableRow): boolean =>
      cells.slice(left, end).every((cell) => cell === anchor || (cell?.body === '' && !cell.columnSpan));
    if (end <= left || !spanned.every(isFree)) continue;
    for (const { cells } of spanned) cells.fill(null, left, end);
    spanned[0]?.cells.splice(left, 1, { ...anchor, columnSpan: end - left, rowSpan: spanned.length });
  }
}

/** Lets a long text run on over the empty cells to its right, as a spreadsheet does. */
export function spillText(rows: TableRow[], columns: TableColumn[]): void {
  for (const { cells } of rows) {
    cells.forEach((cell, column) => {
      if (!cell || cell.columnSpan || (cell.align ?? 'left') !== 'left') return;
      let width = columns[column]?.width ?? 0;
      let next = column + 1;
      for (; width < cell.body.length && cells[next]?.body === '' && !cells[next]?.columnSpan; next++) {
        width += columns[next]?.width ?? 0;
        cells[next] = null;
      }
      if (next > column + 1) cell.columnSpan = next - column;
    });
  }
}
