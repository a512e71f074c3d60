// Threads that inspect files for a batch. Trust stays on the main thread, so that each CRL is fetched and held once.
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { isAddressSpaceCapped } from '../base/threads.ts';
import { mayFallBack, usesCng } from '../crypto/provider.ts';
import type { Inspected } from './inspect-input.ts';
import { fromMessage, type InspectedMessage, type InspectRequest } from './inspected-message.ts';

/** Enough that a thread does not run dry before the main one next hears from it. */
const MAX_WAITING = 32;
const MAX_WAITING_BYTES = 4 << 20;
/** The usual 48 MB for each thread would take a batch past 200 MB. */
const MAX_YOUNG_GENERATION_MB = 8;
/** The build puts it beside every chunk. */
const PROGRAM = new URL(`inspect-thread${path.extname(import.meta.url)}`, import.meta.url);

export class InspectThread {
  readonly #worker: Worker;
  readonly #waiting: { size: number; resolve: (message: InspectedMessage | null) => void }[] = [];
  #isReady = false;

  /** Undefined where the system or Node's permission model allows no thread. */
  static async start(): Promise<InspectThread | undefined> {
    if (await isAddressSpaceCapped()) return undefined;
    try {
      return new InspectThread();
    } catch {
      return undefined;
    }
  }

  private constructor() {
    this.#worker = new Worker(PROGRAM, {
      execArgv: [],
      workerData: { mayFallBack: mayFallBack(), usesCng: usesCng() },
      resourceLimits: { maxYoungGenerationSizeMb: MAX_YOUNG_GENERATION_MB },
    });
    this.#worker.on('message', (message: InspectedMessage | null | 'ready') => {
      if (message === 'ready') this.#isReady = true;
      else this.#waiting.shift()?.resolve(message);
      // A batch that its caller has left must not keep the program alive.
      if (this.#waiting.length === 0) this.#worker.unref();
    });
    // Answers are matched by their order, so after a lost one each would go to the wrong file.
    this.#worker.on('messageerror', () => this.#waiting.shift()?.resolve(null));
    this.#worker.on('error', () => undefined);
    this.#worker.on('exit', () => {
      this.#isReady = false;
      for (const { resolve } of this.#waiting.splice(0)) resolve(null);
    });
  }

  get hasRoom(): boolean {
    const bytes = this.#waiting.reduce((sum, { size }) => sum + size, 0);
    return this.#isReady && this.#waiting.length < MAX_WAITING && bytes < MAX_WAITING_BYTES;
  }

  /** Undefined where it failed, for whatever reason. */
  async inspect(request: InspectRequest): Promise<Inspected | undefined> {
    if (!this.#isReady) return undefined;
    this.#worker.ref();
    this.#worker.postMessage(request);
    const message = await new Promise<InspectedMessage | null>((resolve) =>
      this.#waiting.push({ size: request.bytes.length, resolve }),
    );
    return message ? fromMessage(message) : undefined;
  }

  async stop(): Promise<void> {
    await this.#worker.terminate();
  }
}
