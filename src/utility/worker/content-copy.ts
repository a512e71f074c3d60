import { type FileHandle, open } from 'node:fs/promises';
import { messageOf } from '../../core/base/errors.ts';
import { onDisk } from '../../core/files/file-error.ts';
import { InputFile } from '../../core/files/input-file.ts';
import { removeScratchFile } from '../../core/files/scratch.ts';
import { type ShownFile, stampOf } from '../../core/files/shown-file.ts';

/** A small package can inflate to any size, and opening one must not fill the disk. */
const MAX_COPY_BYTES = 2 * 2 ** 30;
const TOO_LARGE = 'It is larger than 2 GB, which is more than Sealbench unpacks to show. Save it to see it.';

/** Keeps the bytes that are being verified, to show them. Where that fails, verifying goes on without. */
export class ContentCopy {
  readonly #file: string;
  #handle: Promise<FileHandle> | undefined;
  #size = 0;
  #absence: string | undefined;

  constructor(file: string) {
    this.#file = file;
  }

  async add(chunk: Uint8Array): Promise<void> {
    if ((this.#size += chunk.length) > MAX_COPY_BYTES) this.#absence ??= TOO_LARGE;
    if (this.#absence !== undefined) return;
    try {
      await onDisk('write', this.#file, async () =>
        (await (this.#handle ??= open(this.#file, 'wx', 0o600))).writeFile(chunk),
      );
    } catch (error) {
      this.#absence = messageOf(error);
    }
  }

  async finish(): Promise<ShownFile | { absence: string }> {
    // Empty content has had no chunk.
    await this.add(new Uint8Array());
    await (await this.#handle?.catch(() => undefined))?.close();
    if (this.#absence === undefined)
      return { path: this.#file, stamp: await InputFile.use(this.#file, stampOf) };
    await removeScratchFile(this.#file);
    return { absence: this.#absence };
  }
}
