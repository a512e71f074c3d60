import { readFile, stat } from 'node:fs/promises';
import path from 'node:path';
import { ensureFolder } from '../../files/folders.ts';
import { OutputFile } from '../../files/output-file.ts';
import { fingerprintOf } from '../../crypto/hashes.ts';

/** Downloads kept on disk. Nothing is believed for being here, and a cache that fails is merely empty. */
export class DiskCache {
  readonly #folder: string;

  constructor(home: string) {
    this.#folder = path.join(home, 'cache', 'v1');
  }

  read(key: string): Promise<{ bytes: Buffer; writtenAt: Date } | undefined> {
    return Promise.all([readFile(this.#fileOf(key)), stat(this.#fileOf(key))]).then(
      ([bytes, { mtime }]) => ({ bytes, writtenAt: mtime }),
      () => undefined,
    );
  }

  async write(key: string, bytes: Uint8Array): Promise<void> {
    await ensureFolder(this.#folder, 0o700)
      .then(() => OutputFile.write(this.#fileOf(key), bytes, { overwrite: true }))
      .catch(() => undefined);
  }

  #fileOf(key: string): string {
    return path.join(this.#folder, fingerprintOf(key));
  }
}
