import type {
  ChosenFile,
  Opening,
  Problem,
  Receipt,
  RecordRows,
  RecordSearch,
} from '../../contract/bridge.ts';
import { ask, bridge } from '../requests.ts';

export const PAGE_SIZE = 50;
const NO_SEARCH: RecordSearch = { text: '', verdict: '', approval: '', from: '', to: '' };

/** The repository as it is being browsed, and the files that are being received into it. */
export class Records {
  search: RecordSearch = $state({ ...NO_SEARCH });
  offset: number = $state(0);
  page: RecordRows | undefined = $state.raw();
  problem: Problem | undefined = $state.raw();
  opened: { id: string; name: string } | undefined = $state.raw();
  /** Of the files that were last handed over. */
  receipts: Receipt[] = $state([]);
  expected: number = $state(0);
  isReceiving: boolean = $state(false);
  /** What ended the receiving early. */
  interruption: Problem | undefined = $state.raw();
  #waiting: ChosenFile[] = [];
  #loads = 0;

  get heading(): { title: string; detail: string } {
    return this.opened
      ? { title: this.opened.name, detail: `Record ${this.opened.id} of the repository` }
      : { title: 'Repository', detail: 'Received files, with the evidence of how they stood on the day.' };
  }

  /** A record is forever, so a double-click elsewhere makes none. */
  takes({ isDropped }: Opening): boolean {
    return isDropped === true;
  }

  add(files: readonly ChosenFile[]): void {
    if (files.length === 0) return;
    this.opened = undefined;
    if (!this.isReceiving) [this.receipts, this.expected] = [[], 0];
    this.expected += files.length;
    this.#waiting = [...this.#waiting, ...files];
    if (!this.isReceiving) void this.#receive();
  }

  async load(): Promise<void> {
    const turn = ++this.#loads;
    const { result, problem } = await ask('listRecords', {
      search: $state.snapshot(this.search),
      offset: this.offset,
      limit: PAGE_SIZE,
    });
    if (turn === this.#loads) [this.page, this.problem] = [result, problem];
  }

  close(): void {
    if (this.isReceiving) void ask('cancel', 'receive');
  }

  async #receive(): Promise<void> {
    this.isReceiving = true;
    this.interruption = undefined;
    const stopListening = bridge.on('received', (receipt) => this.receipts.push(receipt));
    while (this.#waiting.length > 0 && !this.interruption) {
      this.interruption = (
        await ask(
          'receive',
          this.#waiting.splice(0).map(({ id }) => id),
        )
      ).problem;
    }
    stopListening();
    this.#waiting = [];
    this.isReceiving = false;
    // What has just come must be in sight.
    [this.search, this.offset] = [{ ...NO_SEARCH }, 0];
  }
}
