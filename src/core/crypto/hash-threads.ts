import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import type { MessageChannel as Channel, MessagePort, Worker } from 'node:worker_threads';
import { isAddressSpaceCapped } from '../base/threads.ts';
import type { HashName } from './hashes.ts';
import { usesCng } from './provider.ts';

/** Below this, starting a thread takes longer than it saves. */
export const SMALLEST_FOR_THREAD = 32 << 20;
/** Content gets at most two hashes at once. */
const MAX_THREADS = 2;

/** Text, so that a thread needs no file of its own in any of the builds. It is the other end of `RemoteHash`. */
const SOURCE = `
  const { createHash } = require('node:crypto');
  const { parentPort } = require('node:worker_threads');
  parentPort.on('message', ({ name, port }) => port.once('message', (memory) => {
    const hash = createHash(name);
    port.on('message', (range) => {
      if (range) hash.update(memory.subarray(...range));
      port.postMessage(range ? undefined : hash.digest());
    });
  }));`;

const threads: (Promise<Worker | undefined> | undefined)[] = [];

export function threadCountFor(size: number): number {
  return size < SMALLEST_FOR_THREAD ? 0 : Math.min(availableParallelism() - 1, MAX_THREADS);
}

/** The threads that the runtime needs for content of this size. They take a while to start, so a caller may ask early. */
export async function startHashThreads(size: number): Promise<Worker[]> {
  const length = usesCng() ? 0 : threadCountFor(size);
  const starting = Array.from({ length }, (_, place) => (threads[place] ??= start(place)));
  return (await Promise.all(starting)).filter((thread) => thread !== undefined);
}

/** Undefined where the system or Node's permission model allows no thread. The caller then does the hashing. */
async function start(place: number): Promise<Worker | undefined> {
  if (await isAddressSpaceCapped()) return undefined;
  // Loaded late, since most runs need no thread.
  const { Worker } = await import('node:worker_threads');
  try {
    const thread = new Worker(SOURCE, { eval: true, execArgv: [], env: {} });
    // Its end closes the port of each hash, which is where a failure is reported.
    thread.on('error', () => undefined).on('exit', () => (threads[place] = undefined));
    await once(thread, 'online');
    thread.unref();
    return thread;
  } catch {
    return undefined;
  }
}

/** One hash on a thread. It is given the memory once, and then told which stretches to take in. */
export class RemoteHash {
  readonly #port: MessagePort;
  #pending = 0;
  #answer: Uint8Array | undefined;
  #isClosed = false;
  #wake: (() => void) | undefined;

  constructor(name: HashName, thread: Worker) {
    // The window's type check would take it for the DOM's.
    const channel: unknown = new MessageChannel();
    const { port1, port2: port } = channel as Channel;
    thread.postMessage({ name, port }, [port]);
    this.#port = port1;
    this.#port.on('message', (answer: Uint8Array | undefined) => {
      this.#pending--;
      this.#answer = answer;
      this.#wake?.();
    });
    this.#port.on('close', () => {
      this.#isClosed = true;
      this.#wake?.();
    });
  }

  share(memory: Uint8Array): void {
    this.#port.postMessage(memory);
  }

  update(start: number, end: number): void {
    this.#ask([start, end]);
  }

  async digest(): Promise<Buffer> {
    this.#ask(null);
    await this.untilPending(0);
    if (!this.#answer) throw new Error('the hashing thread gave no digest');
    return Buffer.from(this.#answer);
  }

  /** Waits until at most so many stretches are still to be hashed. */
  async untilPending(most: number): Promise<void> {
    while (this.#pending > most) {
      if (this.#isClosed) throw new Error('the hashing thread ended');
      await new Promise<void>((resolve) => (this.#wake = resolve));
    }
  }

  close(): void {
    this.#port.close();
  }

  #ask(range: [number, number] | null): void {
    this.#pending++;
    this.#port.postMessage(range);
  }
}
