import type { CheckResult, ChosenFile, Opening, Problem } from '../../contract/bridge.ts';
import { isAmong } from '../files.ts';
import { ask, bridge } from '../requests.ts';
import { counted } from '../words.ts';

export const ROWS_AT_ONCE = 500;

export class CheckItem {
  readonly file: ChosenFile;
  result: CheckResult | undefined = $state.raw();

  constructor(file: ChosenFile) {
    this.file = file;
  }
}

/** The files being checked. One is inspected, or else all stand in a table. */
export class CheckList {
  items: CheckItem[] = $state.raw([]);
  inspected: CheckItem | undefined = $state.raw();
  /** How many rows the table shows. Kept here, so that the way back from a file leads to its row. */
  rowCount: number = $state(ROWS_AT_ONCE);
  isChecking: boolean = $state(false);
  /** What ended the checking early. */
  problem: Problem | undefined = $state.raw();
  #runs = 0;
  readonly #byHandle: Record<string, CheckItem> = {};
  readonly #stopListening: () => void = bridge.on('checked', (result) => {
    const item = this.#byHandle[result.file];
    if (item) item.result = result;
  });

  get heading(): { title: string; detail: string } {
    const file = this.inspected?.file;
    return file
      ? { title: file.name, detail: file.folder }
      : { title: `Check ${counted(this.items.length, 'file')}`, detail: 'Choose one to see it in full.' };
  }

  takes({ intent }: Opening): boolean {
    return intent === 'check';
  }

  /** A file that is opened again is checked again. */
  add(files: readonly ChosenFile[]): void {
    if (files.length === 0) return;
    const added = files.map((file) => (this.#byHandle[file.id] = new CheckItem(file)));
    const isOpened = isAmong(files);
    this.items = [...this.items.filter(({ file }) => !isOpened(file)), ...added];
    // Explorer opens a selection one file at a time, so a second file brings the table.
    this.inspected = this.items.length === 1 ? this.items[0] : undefined;
    if (!this.inspected) void this.checkRest();
  }

  async checkRest(): Promise<void> {
    const waiting = this.items.filter(({ result }) => !result).map(({ file }) => file.id);
    if (waiting.length === 0) return;
    const run = ++this.#runs;
    this.isChecking = true;
    this.problem = undefined;
    const { problem } = await ask('checkAll', waiting);
    if (run !== this.#runs) return;
    this.problem = problem;
    this.isChecking = false;
  }

  checkAgain(): Promise<void> {
    for (const item of this.items) item.result = undefined;
    return this.items.length > 1 ? this.checkRest() : Promise.resolve();
  }

  close(): void {
    this.#stopListening();
    if (this.isChecking) void ask('cancel', 'table');
  }
}
