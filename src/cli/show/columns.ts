import { print } from '../terminal.ts';

/** A longer text runs on, and moves only its own line. */
const MAX_WIDTH = 60;

/** Prints a table after an empty line. The first `textColumns` stand to the left, and the others to the right. */
export function printColumns(rows: readonly (readonly string[])[], textColumns = 1): void {
  const widths: number[] = [];
  for (const row of rows)
    for (const [column, cell] of row.entries())
      widths[column] = Math.max(widths[column] ?? 0, Math.min(cell.length, MAX_WIDTH));
  print('');
  for (const row of rows) {
    const cells = row.map((cell, column) =>
      cell[column < textColumns ? 'padEnd' : 'padStart'](widths[column] ?? 0),
    );
    print(`  ${cells.join('  ')}`.trimEnd());
  }
}
