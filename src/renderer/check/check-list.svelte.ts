import type { CheckResult, ChosenFile, Opening, Pair, Problem } from '../../contract/bridge.ts';
import { isAmong } from '../files.ts';
import { ask, type Listening, onInGroups } from '../requests.ts';
import { counted } from '../words.ts';
import { CheckItem } from './check-item.svelte.ts';

/** The files being checked. One is inspected, or else all stand in a table. */
export class CheckList {
  items: CheckItem[] = $state.raw([]);
  inspected: CheckItem | undefined = $state.raw();
  isChecking: boolean = $state(false);
  /** What ended the checking early. */
  problem: Problem | undefined = $state.raw();
  /** What was opened, for a way back to it after signing. */
  readonly origin: string | undefined;
  readonly hasPairs: boolean = $derived(this.items.some(({ pair }) => pair));
  readonly hasTable: boolean = $derived(this.items.length > 1 || this.hasPairs);
  #runs = 0;
  #additions = 0;
  #isClosed = false;
  #comparing: Promise<void> = Promise.resolve();
  readonly #byHandle: Record<string, CheckItem> = {};
  readonly #results: Listening = onInGroups('checked', (result) => {
    this.record(result);
  });

  constructor(origin?: string) {
    this.origin = origin;
  }

  get heading(): { title: string; detail: string } {
    const file = this.inspected?.file;
    if (!file && this.hasPairs)
      return { title: 'Originals and their signed copies', detail: 'Choose one to see it in full.' };
    return file
      ? { title: file.name, detail: file.folder }
      : { title: `Check ${counted(this.items.length, 'file')}`, detail: 'Choose one to see it in full.' };
  }

  /** Set where opening it again gives these files, and any that have come since. */
  get wholeOrigin(): string | undefined {
    return this.hasPairs && this.#additions === 1 ? this.origin : undefined;
  }

  takes({ intent }: Opening): boolean {
    return intent === 'check';
  }

  /** A file that is opened again is checked again. */
  add(files: readonly ChosenFile[], pairs: readonly Pair[] = []): void {
    if (files.length === 0) return;
    const inPairRows = pairs.flatMap(({ original, signed, isOriginalSigned }) =>
      isOriginalSigned ? [signed] : [original, signed],
    );
    const [hasRow, isOpened] = [isAmong(inPairRows), isAmong([...files, ...inPairRows])];
    const hasCopy = isAmong(pairs.map(({ original }) => original));
    const added = [
      ...pairs.map((pair) => new CheckItem(pair.signed, { pair })),
      ...files.filter((file) => !hasRow(file)).map((file) => new CheckItem(file, { hasCopy: hasCopy(file) })),
    ];
    this.#additions++;
    for (const item of added) this.#byHandle[item.file.id] = item;
    this.items = [...this.items.filter(({ file }) => !isOpened(file)), ...added];
    // Explorer opens a selection one file at a time, so a second file brings the table.
    this.inspected = this.hasTable ? undefined : this.items[0];
    if (!this.inspected) void this.checkRest();
  }

  record(result: CheckResult): void {
    const item = this.#byHandle[result.file];
    if (!item) return;
    item.result = result;
    item.comparison = undefined;
    this.compare([item]);
  }

  /** One at a time. What was found before stands until there is a new answer. */
  compare(items: readonly CheckItem[] = this.items): void {
    for (const item of items.filter(({ pair, result }) => pair && result)) {
      this.#comparing = this.#comparing.then(async () => {
        const { result } = item;
        if (this.#isClosed || result?.judged?.report.integrity !== 'intact') return;
        const answer = await ask('compareOriginal', item.file.id);
        if (item.result === result) item.comparison = answer.result ?? 'unknown';
      });
    }
  }

  async checkRest(): Promise<void> {
    const waiting = this.items.filter(({ result }) => !result).map(({ file }) => file.id);
    if (waiting.length === 0) return;
    const run = ++this.#runs;
    this.isChecking = true;
    this.problem = undefined;
    const { problem } = await ask('checkAll', waiting);
    this.#results.flush();
    if (run !== this.#runs) return;
    this.problem = problem;
    this.isChecking = false;
  }

  checkAgain(): Promise<void> {
    this.#results.flush();
    for (const item of this.items) item.result = undefined;
    return this.hasTable ? this.checkRest() : Promise.resolve();
  }

  close(): void {
    this.#isClosed = true;
    this.#results.stop();
    if (this.hasPairs) void ask('cancel', 'compare');
    if (this.isChecking) void ask('cancel', 'table');
  }
}
