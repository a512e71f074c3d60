import { randomBytes } from 'node:crypto';
import { rmSync } from 'node:fs';
import { type FileHandle, link, lstat, mkdir, open, rename, rm, stat } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { SealbenchError } from '../errors.ts';
import { quote } from '../text.ts';
import { onDisk, systemCode, unlessAbsent } from './file-error.ts';

const RENAME_PAUSES = [20, 100, 400, 1000];
const EARLY_SYNC_BYTES = 16 << 20;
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
      if (handle) await onDisk('write', near, () => rm(temporaryPath, { force: true, maxRetries: 3 }));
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
      for await (const chunk of chunks) {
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

/** Waits until the names in a folder are on the disk. Windows and some drives have no such call. */
export async function flushFolder(folder: string): Promise<void> {
  const handle = process.platform === 'win32' ? undefined : await open(folder, 'r').catch(() => undefined);
  await onDisk('write', folder, async () => {
    try {
      await handle?.sync();
    } catch (error) {
      if (!['EINVAL', 'ENOTSUP', 'EBADF'].includes(systemCode(error) ?? '')) throw error;
    } finally {
      await handle?.close();
    }
  });
}

export async function assertFree(file: string): Promise<void> {
  if (!(await exists(file))) return;
  throw new SealbenchError(
    'file-exists',
    `${quote(file)} already exists. Choose another place, or replace it.`,
  );
}

/** Whether the name is taken, be it by a dangling link. */
export async function exists(file: string): Promise<boolean> {
  return (await onDisk('write', file, () => unlessAbsent(lstat(file)))) !== undefined;
}

/** The same for every name of one file, and undefined where there is no file. */
export async function fileIdentity(file: string): Promise<string | undefined> {
  const stats = await stat(file, { bigint: true }).catch(() => undefined);
  if (!stats) return undefined;
  // Some network drives number no files.
  return stats.ino === 0n ? path.resolve(file).toLowerCase() : [stats.dev, stats.ino].join(':');
}

/** Gives the outermost folder that had to be made, if any. */
export function ensureFolder(folder: string, mode?: number): Promise<string | undefined> {
  return onDisk('write', folder, () => makeFolder(path.resolve(folder), mode));
}

/** Not by `recursive`, which reports a disk that is full or read-only as a missing folder. */
async function makeFolder(folder: string, mode: number | undefined): Promise<string | undefined> {
  if (await isFolder(folder)) return undefined;
  const parent = path.dirname(folder);
  const outermost = parent === folder || (await exists(parent)) ? undefined : await makeFolder(parent, mode);
  await mkdir(folder, { mode }).catch(async (error: unknown) => {
    // Another process may have made it meanwhile.
    if (!(await isFolder(folder))) throw error;
  });
  return outermost ?? folder;
}

export async function isFolder(file: string): Promise<boolean> {
  return (await stat(file).catch(() => undefined))?.isDirectory() ?? false;
}
