import type { WbsRow } from '../../../contract/bridge.ts';
import type { Reader } from '../reader.ts';

export interface Line {
  /** Its place among its siblings, at each level. */
  path: number[];
  siblings: number;
  /** Absent in the line that stands for the siblings which are not fetched yet. */
  row?: WbsRow;
}

/** The lines of the tree that are in sight. A WBS can be huge, so a node's children are fetched as it is opened. */
export class WbsLines {
  lines: Line[] = $state.raw([]);
  readonly #reader: Reader;

  constructor(reader: Reader) {
    this.#reader = reader;
  }

  /** Shows the top, and the level under a single root. */
  async start(roots: number): Promise<void> {
    this.lines = await this.#fetch([], 0, roots);
    if (this.lines[0]) await this.open(this.lines[0]);
  }

  isOpen(place: number): boolean {
    return (this.lines[place + 1]?.path.length ?? 0) > (this.lines[place]?.path.length ?? 0);
  }

  async open(line: Line): Promise<void> {
    const { path, siblings, row } = line;
    if (row?.children === 0) return;
    const more = await (row
      ? this.#fetch(path, 0, row.children)
      : this.#fetch(path.slice(0, -1), path.at(-1) ?? 0, siblings));
    // The tree may have changed meanwhile.
    const place = this.lines.indexOf(line);
    if (place >= 0 && !this.isOpen(place) && more.length > 0)
      this.lines = this.lines.toSpliced(place, 1, ...(row ? [line] : []), ...more);
  }

  close(place: number): void {
    const level = this.lines[place]?.path.length ?? 0;
    const end = this.lines.findIndex(({ path }, other) => other > place && path.length <= level);
    this.lines = this.lines.toSpliced(place + 1, (end < 0 ? this.lines.length : end) - place - 1);
  }

  parentOf(place: number): number {
    const level = this.lines[place]?.path.length ?? 0;
    return this.lines.findLastIndex(({ path }, other) => other < place && path.length < level);
  }

  async #fetch(parent: number[], start: number, siblings: number): Promise<Line[]> {
    const rows = (await this.#reader.get('previewWbs', { path: parent, start })) ?? [];
    const lines: Line[] = rows.map((row, place) => ({ path: [...parent, start + place], siblings, row }));
    const next = start + rows.length;
    return next < siblings && rows.length > 0 ? [...lines, { path: [...parent, next], siblings }] : lines;
  }
}
