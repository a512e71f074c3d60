// Shares the reading of a batch's small files among the cores, and keeps their order.
import { availableParallelism } from 'node:os';
import { type SealbenchError, toSealbenchError } from '../base/errors.ts';
import { advancer, type TaskOptions, throwIfCancelled, unlessCancelled } from '../base/task.ts';
import { isBundle } from '../evidence/recognize.ts';
import type { InputFile } from '../files/input-file.ts';
import { openAhead } from '../files/open-ahead.ts';
import { type Inspected, inspectInput } from './inspect-input.ts';
import type { InspectThread } from './inspect-threads.ts';

const CORES = availableParallelism();
/** A larger file is streamed by the main thread, with the thread pool's help. */
const MAX_SHARED_SIZE = 4 << 20;
const MAX_FILES_AHEAD = 256;
/** Each takes about 30 MB. */
const MAX_THREADS = 2;
/** Work is counted in small files. So many bytes take as long as one. */
const BYTES_LIKE_A_FILE = 20_000;
/** A thread must load and compile the code anew, which pays sooner if there is a core to spare for compiling. */
const WORK_FOR_THREADS = { withSpareCore: 200, without: 1500 };

export interface Ahead {
  file: string;
  /** Absent for a file that is left to the caller, such as a bundle or one inside a ZIP file. */
  inspected?: Inspected;
  error?: SealbenchError;
}

export async function* inspectAhead(paths: readonly string[], task: TaskOptions): AsyncGenerator<Ahead> {
  const queue: { result: Promise<Ahead>; isDone: boolean }[] = [];
  async function* due(mayStay: number): AsyncGenerator<Ahead> {
    for (let first; (first = queue[0]) && (first.isDone || queue.length > mayStay); queue.shift())
      yield await (first.isDone ? first.result : unlessCancelled(first.result, task.signal));
  }

  let threads: InspectThread[] | undefined;
  let [count, work] = [0, 0];
  try {
    for await (const { file, input, error } of openAhead(paths)) {
      throwIfCancelled(task.signal);
      const isShared = input && input.size <= MAX_SHARED_SIZE;
      count++;
      if (isShared) work += 1 + Math.floor(input.size / BYTES_LIKE_A_FILE);
      if (!threads && count > 1 && isWorthThreads(work + Math.max(paths.length - count, 0)))
        threads = await startThreads();

      const thread = isShared ? threads?.find(({ hasRoom }) => hasRoom) : undefined;
      // What is done must not wait to be shown until a large file is.
      if (!isShared) yield* due(0);
      const started = input && (await start(input, thread, task));
      const entry = {
        isDone: !thread,
        result: Promise.resolve(started?.inspected).then((inspected) => {
          entry.isDone = true;
          return {
            file,
            inspected,
            error: started?.error ?? (error?.code === 'file-missing' ? undefined : error),
          };
        }),
      };
      queue.push(entry);
      yield* due(MAX_FILES_AHEAD);
    }
    yield* due(0);
  } finally {
    await Promise.all(threads?.map((thread) => thread.stop()) ?? []);
  }
}

/** Once this is done, the file may be closed. */
async function start(
  input: InputFile,
  thread: InspectThread | undefined,
  task: TaskOptions,
): Promise<{ inspected?: Inspected | Promise<Inspected | undefined>; error?: SealbenchError }> {
  try {
    if (await isBundle(input)) return {};
    const advance = advancer(input.path, 'verifying', task);
    if (!thread) return { inspected: await inspectInput(input, { advance }) };
    const bytes = await input.read(0, input.size);
    await input.assertUnchanged();
    advance(input.size, input.size);
    return { inspected: thread.inspect({ name: input.path, bytes }).catch(() => undefined) };
  } catch (error) {
    return { error: toSealbenchError(error) };
  }
}

function isWorthThreads(work: number): boolean {
  return work >= WORK_FOR_THREADS[CORES > 2 ? 'withSpareCore' : 'without'];
}

async function startThreads(): Promise<InspectThread[]> {
  const { InspectThread } = await import('./inspect-threads.ts');
  const length = Math.min(CORES - 1, MAX_THREADS);
  const threads = await Promise.all(Array.from({ length }, () => InspectThread.start()));
  return threads.filter((thread) => thread !== undefined);
}
