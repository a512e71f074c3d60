import { fstatSync, type Stats } from 'node:fs';
import { SealbenchError } from '../base/errors.ts';
import type { Advance } from '../base/task.ts';
import { quote } from '../base/text.ts';
import { onDisk } from './file-error.ts';
import { type Handle, openAtOnce, openInBackground } from './open-file.ts';
import { CHUNK_SIZE } from './release.ts';

const IN_MEMORY = 'in memory';

/** A file opened once and read by position, so that every step of an operation sees the same file. */
export class InputFile {
  /** What the file is called. Not to be opened: the bytes may lie elsewhere. */
  readonly path: string;
  readonly size: number;
  /** Differs once the file is rewritten or replaced. */
  readonly stamp: string;
  readonly #handle: Handle;
  readonly #start: number;
  #reading: Promise<Buffer> | undefined;
  #whole: Buffer | undefined;

  private constructor(path: string, handle: Handle, stamp: string, start: number, size: number) {
    this.path = path;
    this.size = size;
    this.stamp = stamp;
    this.#handle = handle;
    this.#start = start;
  }

  /** Opens the file for the length of `use`. `shownAs` names one that lies under a temporary name or its hash. */
  static async use<T>(path: string, use: (input: InputFile) => T | Promise<T>, shownAs = path): Promise<T> {
    return (await InputFile.open(path, shownAs)).closingAfter(use);
  }

  /** The same, where waiting for the thread pool would take longer than reading a small file. */
  static async useAtOnce<T>(path: string, use: (input: InputFile) => T | Promise<T>): Promise<T> {
    return (await InputFile.open(path, path, openAtOnce)).closingAfter(use);
  }

  static async *chunksOf(path: string, advance?: Advance): AsyncGenerator<Buffer> {
    const input = await InputFile.open(path);
    try {
      yield* input.whole(advance);
    } finally {
      await input.close();
    }
  }

  /** The caller must close it. */
  static async open(path: string, shownAs = path, open = openInBackground): Promise<InputFile> {
    const handle = await open(path);
    try {
      const stats = await statsOf(shownAs, handle);
      return new InputFile(shownAs, handle, stampOf(stats), 0, stats.size);
    } catch (error) {
      await handle.close();
      throw error;
    }
  }

  /** Bytes as a file, which cannot change. */
  static inMemory(name: string, bytes: Buffer): InputFile {
    const handle: Handle = {
      fd: -1,
      read: (into, offset, length, position) =>
        Promise.resolve({ bytesRead: bytes.copy(into, offset, position, position + length) }),
      close: () => Promise.resolve(),
    };
    return new InputFile(name, handle, IN_MEMORY, 0, bytes.length);
  }

  async close(): Promise<void> {
    await this.#handle.close();
  }

  async closingAfter<T>(use: (input: InputFile) => T | Promise<T>): Promise<T> {
    try {
      return await use(this);
    } finally {
      await this.close();
    }
  }

  /** A stretch of this file as a file of its own, for as long as this one is open. */
  part(name: string, start: number, size: number): InputFile {
    const available = Math.max(Math.min(size, this.size - start), 0);
    return new InputFile(name, this.#handle, this.stamp, this.#start + start, available);
  }

  /** The bytes at a position; fewer than asked only at the end of the file. */
  async read(position: number, length: number): Promise<Buffer> {
    const end = Math.min(position + length, this.size);
    if (end <= position) return Buffer.alloc(0);
    if (this.size >= CHUNK_SIZE) return this.#readExactly(position, end - position);
    // A small file is read once, since parsers ask for many little pieces.
    this.#whole ??= await (this.#reading ??= this.#readExactly(0, this.size));
    return this.#whole.subarray(position, end);
  }

  /** The next chunk is read while the caller works on this one. */
  async *chunks(start = 0, end = this.size): AsyncGenerator<Buffer> {
    const readAt = (position: number): Promise<Buffer> =>
      this.read(position, Math.min(CHUNK_SIZE, end - position));
    let next: Promise<Buffer> | undefined;
    for (let position = start; position < end; position += CHUNK_SIZE) {
      const chunk = await (next ?? readAt(position));
      next = readAt(position + CHUNK_SIZE);
      // A caller that stops here has no use for its failure.
      next.catch(() => undefined);
      yield chunk;
    }
  }

  /** The whole file in order. Throws after the last chunk if it changed meanwhile. */
  async *whole(advance?: Advance): AsyncGenerator<Buffer> {
    let done = 0;
    for await (const chunk of this.chunks()) {
      yield chunk;
      done += chunk.length;
      advance?.(done, this.size);
    }
    await this.assertUnchanged();
  }

  async assertUnchanged(): Promise<void> {
    if (this.stamp === IN_MEMORY) return;
    const now = await statsOf(this.path, this.#handle);
    if (stampOf(now) !== this.stamp) throw this.#changed();
  }

  async #readExactly(position: number, length: number): Promise<Buffer> {
    const bytes = Buffer.allocUnsafe(length);
    for (let filled = 0; filled < length;) {
      const { bytesRead } = await onDisk('read', this.path, () =>
        this.#handle.read(bytes, filled, length - filled, this.#start + position + filled),
      );
      if (bytesRead === 0) throw this.#changed();
      filled += bytesRead;
    }
    return bytes;
  }

  #changed(): SealbenchError {
    return new SealbenchError(
      'file-changed',
      `${quote(this.path)} changed or vanished while it was being read. Wait until it is saved, then try again.`,
    );
  }
}

/** Reads a file that has no reason to be large, such as a certificate. */
export function readSmallFile(path: string, limit: number): Promise<Buffer> {
  return InputFile.use(path, (input) => {
    if (input.size <= limit) return input.read(0, input.size);
    throw new SealbenchError(
      'file-failed',
      `${quote(path)} is far too large for its purpose. Check that it is the right file.`,
    );
  });
}

/** An open file's are at hand, so a trip to the thread pool would take longer than the call. */
function statsOf(path: string, handle: Handle): Promise<Stats> {
  return onDisk('read', path, () => Promise.resolve(fstatSync(handle.fd)));
}

/** A file that is deleted or replaced stays readable through its handle, and only loses its last name. */
function stampOf({ ino, size, mtimeMs, nlink }: Stats): string {
  return [ino, size, mtimeMs, nlink > 0].join(':');
}
