import { cancelled } from './errors.ts';

/**
 * How far the work on one file has come, in bytes.
 *
 * @example
 * await verify('big.dcarcsf', { onProgress: ({ done, total }: Progress) => console.log(done / total) });
 */
export interface Progress {
  file: string;
  phase: 'signing' | 'verifying';
  /** Bytes of this phase. */
  done: number;
  total: number;
}

/** How a caller follows and stops long work. */
export interface TaskOptions {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** Called between chunks of work. Throws once the work is cancelled. */
export type Advance = (done: number, total: number) => void;

export function throwIfCancelled(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw cancelled();
}

export function advancer(file: string, phase: Progress['phase'], task: TaskOptions): Advance {
  return (done, total) => {
    throwIfCancelled(task.signal);
    task.onProgress?.({ file, phase, done, total });
  };
}

/** Stops waiting for work that cannot itself be interrupted, such as a call into a card's driver. */
export function unlessCancelled<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    const stop = (): void => {
      reject(cancelled());
    };
    if (signal?.aborted) stop();
    signal?.addEventListener('abort', stop);
    void work.then(resolve, reject).finally(() => signal?.removeEventListener('abort', stop));
  });
}
