import { availableParallelism } from 'node:os';

/**
 * For `UV_THREADPOOL_SIZE`: a thread to compress on each core, and two for the disk. Node has four unless it is
 * told before their first use.
 */
export function threadPoolSize(): string {
  return process.env.UV_THREADPOOL_SIZE ?? String(Math.min(Math.max(availableParallelism() + 2, 4), 16));
}
