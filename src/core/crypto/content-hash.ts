// A hash keeps the thread that calls it busy, so large content is shared with other threads.
import { CngBackgroundHash } from './cng/background-hash.ts';
import { createHash, type Hash, type HashName } from './hashes.ts';
import { RemoteHash, startHashThreads, threadCountFor } from './hash-threads.ts';
import { usesCng } from './provider.ts';

type BackgroundHash = RemoteHash | CngBackgroundHash;

const SLOT_BYTES = 1 << 20;
const SLOTS = 4;
/** Shared memory is freed only once every thread has collected it, which an idle one never does. */
const spareMemory: Buffer[] = [];

/** Several hashes of the same bytes. Each has a thread of its own as far as there are any, and the rest run here. */
export class ContentHash<Names extends readonly HashName[] = readonly HashName[]> {
  readonly #remote: BackgroundHash[];
  readonly #local: Hash[];
  /** Slots, each filled again once every remote hash has been through it. */
  #memory: Buffer | undefined;
  #slot = 0;
  #filled = 0;

  /**
   * `size` is about how much will come. A caller that `isBusy` has the hashes share a thread rather than run here.
   * It must close the result.
   */
  static async open<const Names extends readonly HashName[]>(
    names: Names,
    size: number,
    isBusy = false,
  ): Promise<ContentHash<Names>> {
    const threads = await startHashThreads(size);
    const remote = names.flatMap((name, index): BackgroundHash | [] => {
      if (usesCng()) return threadCountFor(size) > (isBusy ? 0 : index) ? new CngBackgroundHash(name) : [];
      const thread = threads[index] ?? (isBusy ? threads[0] : undefined);
      return thread ? new RemoteHash(name, thread) : [];
    });
    return new ContentHash(
      remote,
      names.slice(remote.length).map((name) => createHash(name)),
    );
  }

  private constructor(remote: BackgroundHash[], local: Hash[]) {
    this.#remote = remote;
    this.#local = local;
    if (remote.length === 0) return;
    this.#memory = spareMemory.pop() ?? Buffer.from(new SharedArrayBuffer(SLOTS * SLOT_BYTES));
    for (const hash of remote) hash.share(this.#memory);
  }

  /** Once this is done, the chunk is no longer needed. One call at a time. */
  async update(chunk: Uint8Array): Promise<void> {
    for (let from = 0; this.#memory && from < chunk.length;) {
      for (const hash of this.#remote) await hash.untilPending(SLOTS - 1);
      const piece = chunk.subarray(from, from + SLOT_BYTES - this.#filled);
      const start = this.#slot * SLOT_BYTES + this.#filled;
      // Not by `set`, which copies to shared memory a word at a time.
      this.#memory.fill(piece, start, start + piece.length);
      from += piece.length;
      this.#filled += piece.length;
      if (this.#filled === SLOT_BYTES) this.#sendSlot();
    }
    for (const hash of this.#local) hash.update(chunk);
  }

  async digests(): Promise<{ [Index in keyof Names]: Buffer }> {
    this.#sendSlot();
    const remote = await Promise.all(this.#remote.map((hash) => hash.digest()));
    return [...remote, ...this.#local.map((hash) => hash.digest())] as { [Index in keyof Names]: Buffer };
  }

  close(): void {
    for (const hash of this.#remote) hash.close();
    if (this.#memory) spareMemory.push(this.#memory);
    this.#memory = undefined;
  }

  #sendSlot(): void {
    const start = this.#slot * SLOT_BYTES;
    for (const hash of this.#remote) hash.update(start, start + this.#filled);
    this.#slot = (this.#slot + 1) % SLOTS;
    this.#filled = 0;
  }
}
