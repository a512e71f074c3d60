import { statSync } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { type SealbenchError, toSealbenchError } from '../base/errors.ts';
import { InputFile } from './input-file.ts';
import { type Handle, openAtOnce, openInBackground } from './open-file.ts';
import { isFolder } from './look-up.ts';
import { walk, type Walked } from './walk.ts';

const FILES_AHEAD = 8;
/** Milliseconds. The system's cache gives a small file in a fraction of the first. */
const QUICK_FILE = 1;
const MAX_DELAY = 50;
const MAX_TURN_MS = 10;

type Opened =
  | { file: string; input: InputFile; error?: undefined }
  | { file: string; input?: undefined; error: SealbenchError };

/**
 * The files of `walk`, each open until the next is asked for. They are opened one by one for as long as the disk
 * answers at once. After that it fetches a few while the caller works.
 */
export async function* openAhead(
  paths: readonly string[],
  // The first use of `performance` loads a dozen of the runtime's modules.
  now = (): number => process.uptime() * 1000,
): AsyncGenerator<Opened> {
  let delay = 0;
  let turnEnd = now() + MAX_TURN_MS;
  const walker = walk(paths, (file) => (delay > MAX_DELAY ? isFolder(file) : isFolderAtOnce(file)));
  while (delay <= MAX_DELAY) {
    const started = now();
    const opened = await openNext(walker, openAtOnce);
    if (!opened) return;
    delay = Math.max(delay + now() - started - QUICK_FILE, 0);
    try {
      yield opened;
    } finally {
      await close(opened);
    }
    if (now() < turnEnd) continue;
    // Nothing here need ever wait, and a signal or a message would go unheard.
    await nextTurn();
    turnEnd = now() + MAX_TURN_MS;
  }
  yield* fetchAhead(walker);
}

async function* fetchAhead(walker: AsyncGenerator<Walked>): AsyncGenerator<Opened> {
  const next = (): Promise<Opened | undefined> => openNext(walker, openInBackground);
  const ahead = Array.from({ length: FILES_AHEAD }, next);
  const closing: Promise<void>[] = [];
  try {
    for (let opened; (opened = await ahead[0]); ahead.push(next())) {
      yield opened;
      closing.push(close(ahead.shift()));
      if (closing.length > FILES_AHEAD) await closing.shift();
    }
  } finally {
    await Promise.all([...closing, ...ahead.map(close)]);
  }
}

async function openNext(
  walker: AsyncGenerator<Walked>,
  open: (path: string) => Promise<Handle>,
): Promise<Opened | undefined> {
  const next = await walker.next();
  if (next.done) return undefined;
  const { file, error } = next.value;
  if (error) return { file, error };
  try {
    const input = await InputFile.open(file, file, open);
    // This fetches a small file whole. A failure shows when the file is used.
    await input.read(0, 1).catch(() => undefined);
    return { file, input };
  } catch (failure) {
    return { file, error: toSealbenchError(failure) };
  }
}

function isFolderAtOnce(file: string): boolean {
  try {
    return statSync(file).isDirectory();
  } catch {
    return false;
  }
}

/** Nothing was written, so a failure to close loses nothing. */
async function close(opened: Opened | Promise<Opened | undefined> | undefined): Promise<void> {
  await (await opened)?.input?.close().catch(() => undefined);
}
