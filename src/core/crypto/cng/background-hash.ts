import { CngHash } from './hash.ts';

/** Does for CNG what `RemoteHash` does for the runtime. Its calls run on the worker threads of Node's pool. */
export class CngBackgroundHash {
  readonly #hash: CngHash;
  #memory: Uint8Array = Buffer.alloc(0);
  /** Each stretch waits for the one before it. */
  readonly #pending: Promise<void>[] = [];
  #last: Promise<void> = Promise.resolve();

  constructor(name: string) {
    this.#hash = new CngHash(name);
  }

  share(memory: Uint8Array): void {
    this.#memory = memory;
  }

  update(start: number, end: number): void {
    if (start === end) return;
    this.#last = this.#last.then(() => this.#hash.updateOnThread(this.#memory.subarray(start, end)));
    // A failure is reported to whoever waits next.
    this.#last.catch(() => undefined);
    this.#pending.push(this.#last);
  }

  async digest(): Promise<Buffer> {
    await this.#last;
    return this.#hash.digest();
  }

  /** Waits until at most so many stretches are still to be hashed. */
  async untilPending(most: number): Promise<void> {
    while (this.#pending.length > most) await this.#pending.shift();
  }

  close(): void {
    // An unfinished hash is destroyed when it is collected, by which time no thread is using it.
  }
}
