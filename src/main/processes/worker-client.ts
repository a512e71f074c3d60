import { SealbenchError } from '../../core/base/errors.ts';
import type { Cards } from './cards.ts';
import { badRequest, type Emit } from '../window/ipc.ts';
import { OnDemandProcess } from './on-demand-process.ts';
import { resolveProxy } from './system-proxy.ts';
import { launchUtility } from './utility-process.ts';
import type { BatchOutcome, MainCalls, WorkerCalls } from '../../contract/worker-process.ts';

const WARM_UP_MILLISECONDS = 300;

type BatchCall = 'sign' | 'checkAll';

/** Calls the process that reads, hashes and inflates, and answers its calls. */
export class WorkerClient {
  readonly #process: OnDemandProcess<WorkerCalls>;
  readonly #running = new Set<Promise<unknown>>();
  readonly #listeners = new Map<number, (outcome: BatchOutcome) => void>();
  #batches = 0;

  constructor(emit: Emit, cards: () => Promise<Cards>) {
    const answers: MainCalls = {
      progress: (progress) => {
        emit('progress', progress);
      },
      outcome: (outcome) => this.#listeners.get(outcome.batch)?.(outcome),
      received: (receipt) => {
        emit('received', receipt);
      },
      resolveProxy,
      unlockCard: async () => (await cards()).signer.unlock(),
      signWithCard: async ({ message, hash }) => (await cards()).signer.sign(message, hash),
      signDigestWithCard: async ({ digest, hash }) => {
        const { signDigest } = (await cards()).signer;
        if (!signDigest) throw badRequest();
        return signDigest(digest, hash);
      },
    };
    const crash = new SealbenchError(
      'internal',
      'The part of Sealbench that reads files stopped unexpectedly. Try again. If it keeps happening, close other programs and start Sealbench again.',
    );
    this.#process = new OnDemandProcess(() => launchUtility('worker'), crash, answers);
  }

  /** Starts the process, late enough for the start screen to be drawn first. */
  warmUp(): void {
    this.#process.warmUpIn(WARM_UP_MILLISECONDS);
  }

  call<Name extends keyof WorkerCalls>(
    name: Name,
    argument: Parameters<WorkerCalls[Name]>[0],
  ): Promise<Awaited<ReturnType<WorkerCalls[Name]>>> {
    const call = this.#process.peer().call(name, argument);
    this.#running.add(call);
    return call.finally(() => this.#running.delete(call));
  }

  /** A call that reports on each of its files as it goes. */
  async batch<Name extends BatchCall>(
    name: Name,
    request: Omit<Parameters<WorkerCalls[Name]>[0], 'batch'>,
    listener: (outcome: BatchOutcome) => void,
  ): Promise<void> {
    const batch = this.#batches++;
    this.#listeners.set(batch, listener);
    try {
      await this.call(name, { ...request, batch } as Parameters<WorkerCalls[Name]>[0]);
    } finally {
      this.#listeners.delete(batch);
    }
  }

  /** Stops all work, and waits until it has cleaned up. */
  async shutDown(): Promise<void> {
    if (this.#process.isRunning) await Promise.allSettled([...this.#running, this.call('cancel', undefined)]);
  }
}
