import { rmSync } from 'node:fs';
import { type FileHandle, link, open, rename, rm, unlink } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { randomBytes } from '../crypto/random.ts';
import { onDisk, systemCode } from './file-error.ts';
import { assertFree } from './look-up.ts';

const RENAME_PAUSES = [20, 100, 400, 1000];
const EARLY_SYNC_BYTES = 16 << 20;
const MAX_JOINED_BYTES = 128 << 10;
const unfinished = new Set<string>();

/** For a process that must end at once. */
export function removeUnfinishedFiles(): void {
  for (const file of unfinished) rmSync(file, { force: true });
}

/** A file that is written under a temporary name, and gets its real one only when it is whole. */
export class OutputFile {
  readonly temporaryPath: string;
  readonly #shownAs: string;
  readonly #handle: FileHandle;
  #flushed: Promise<void> | undefined;
  #unsyncedBytes = 0;
  #earlySync: Promise<void> | undefined;

  private constructor(temporaryPath: string, shownAs: string, handle: FileHandle) {
    this.temporaryPath = temporaryPath;
    this.#shownAs = shownAs;
    this.#handle = handle;
  }

  /** Starts a file in the folder of `near`. Whatever `use` does not commit is removed. */
  static async use<T>(near: string, use: (output: OutputFile) => Promise<T>, mode = 0o666): Promise<T> {
    const temporaryPath = path.join(
      path.dirname(near),
      `.sealbench-${randomBytes(6).toString('hex')}.partial`,
    );
    let handle: FileHandle | undefined;
    try {
      unfinished.add(temporaryPath);
      handle = await onDisk('write', near, () => open(temporaryPath, 'wx', mode));
      return await use(new OutputFile(temporaryPath, near, handle));
    } finally {
      await handle?.close().catch(() => undefined);
      if (handle) await onDisk('write', near, () => remove(temporaryPath));
      unfinished.delete(temporaryPath);
    }
  }

  static isTemporary(name: string): boolean {
    return /^\.sealbench-[0-9a-f]+\.partial$/.test(name);
  }

  /** Writes a whole file that is already in memory. */
  static write(
    file: string,
    bytes: Uint8Array | string,
    { overwrite, mode }: { overwrite: boolean; mode?: number },
  ): Promise<void> {
    const writeWhole = async (output: OutputFile): Promise<void> => {
      await output.write(bytes);
      await output.commit(file, overwrite);
    };
    return OutputFile.use(file, writeWhole, mode);
  }

  write(bytes: Uint8Array | string): Promise<void> {
    this.#unsyncedBytes += bytes.length;
    if (this.#unsyncedBytes > EARLY_SYNC_BYTES) this.#earlySync ??= this.#syncEarly();
    return onDisk('write', this.#shownAs, async () => {
      // Not by `writeFile`, which makes a trip to the thread pool for each half mebibyte.
      const whole = typeof bytes === 'string' ? Buffer.from(bytes) : bytes;
      for (let done = 0; done < whole.length;) done += (await this.#handle.write(whole, done)).bytesWritten;
    });
  }

  /** Each chunk is written while the next is made, so it must stay as it is until that one has been taken. */
  async writeAll(chunks: AsyncIterable<Uint8Array>): Promise<void> {
    let writing: Promise<void> | undefined;
    try {
      for await (const chunk of joiningFirst(chunks)) {
        await writing;
        writing = this.write(chunk);
        // It is awaited in its turn.
        writing.catch(() => undefined);
      }
    } finally {
      await writing;
    }
  }

  /** Has the disk work while more is written. A system may report a failure only once, so it is kept for `flush`. */
  #syncEarly(): Promise<void> {
    this.#unsyncedBytes = 0;
    const sync = this.#handle.datasync();
    sync.then(
      () => (this.#earlySync = undefined),
      () => undefined,
    );
    return sync;
  }

  /** Ends the writing, and waits until the bytes are on the disk. */
  flush(): Promise<void> {
    return (this.#flushed ??= onDisk('write', this.#shownAs, async () => {
      await this.#earlySync;
      await this.#handle.sync();
      await this.#handle.close();
    }));
  }

  async commit(destination: string, overwrite: boolean): Promise<void> {
    await this.flush();
    if (!overwrite) {
      // A hard link cannot replace a file that appeared meanwhile. FAT and some shares have none.
      const linked = await link(this.temporaryPath, destination).then(
        () => true,
        () => false,
      );
      if (linked) return;
      await assertFree(destination);
    }
    await onDisk('write', destination, () => renamePatiently(this.temporaryPath, destination));
  }
}

/** `rm` waits for a virus scanner, but makes two trips to the thread pool. */
function remove(file: string): Promise<void> {
  return unlink(file).catch(() => rm(file, { force: true, maxRetries: 3 }));
}

/** Each write is a trip to the thread pool, and a small signed file comes in a dozen pieces. */
async function* joiningFirst(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const first: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    if ((size += chunk.length) <= MAX_JOINED_BYTES) {
      first.push(Buffer.from(chunk));
      continue;
    }
    if (first.length > 0) yield Buffer.concat(first.splice(0));
    yield chunk;
  }
  if (first.length > 0) yield Buffer.concat(first);
}

/** On Windows a virus scanner or the indexer holds a new file open for a moment. */
async function renamePatiently(from: string, to: string): Promise<void> {
  for (const pause of process.platform === 'win32' ? RENAME_PAUSES : []) {
    try {
      await rename(from, to);
      return;
    } catch (error) {
      if (!['EPERM', 'EACCES', 'EBUSY'].includes(systemCode(error) ?? '')) throw error;
      await sleep(pause);
    }
  }
  await rename(from, to);
}
