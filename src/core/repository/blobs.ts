import { readdir, rm, stat } from 'node:fs/promises';
import path from 'node:path';
import { SealbenchError } from '../base/errors.ts';
import { onDisk, unlessAbsent } from '../files/file-error.ts';
import { InputFile } from '../files/input-file.ts';
import { toNtfsName } from '../files/ntfs-name.ts';
import { ensureFolder, flushFolder } from '../files/folders.ts';
import { exists } from '../files/look-up.ts';
import { OutputFile } from '../files/output-file.ts';
import { createHash, fingerprintOf } from '../crypto/hashes.ts';
import type { Advance } from '../base/task.ts';
import { quote } from '../base/text.ts';
import { damage } from './faults.ts';

export const SHA256 = /^[0-9a-f]{64}$/;
const ABANDONED_AFTER = 24 * 60 * 60 * 1000;

export type Chunks = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
type BlobState = 'intact' | 'changed' | 'missing';

/** Bytes that are on the disk, but not yet under their name. */
interface Staged {
  path: string;
  size: number;
  sha256: string;
  keep(): Promise<void>;
}

/** Files by their SHA-256. Writers need no lock, because any two that use one name write the same bytes. */
export class BlobStore {
  readonly #files: string;
  readonly #incoming: string;

  constructor(folder: string) {
    this.#files = path.join(folder, 'files');
    this.#incoming = path.join(folder, 'incoming');
  }

  pathOf(sha256: string): string {
    if (!SHA256.test(sha256)) throw damage(`A record names ${quote(sha256)} as a stored file`);
    return path.join(this.#files, sha256.slice(0, 2), sha256);
  }

  /** Whatever `use` does not keep is removed. The name is for messages. */
  async stage<T>(name: string, chunks: Chunks, use: (staged: Staged) => Promise<T>): Promise<T> {
    await ensureFolder(this.#incoming);
    return OutputFile.use(path.join(this.#incoming, toNtfsName(name)), async (output) => {
      const hash = createHash('sha256');
      let size = 0;
      for await (const chunk of chunks) {
        hash.update(chunk);
        size += chunk.length;
        await output.write(chunk);
      }
      await output.flush();
      const sha256 = hash.digest('hex');
      return use({ path: output.temporaryPath, size, sha256, keep: () => this.#keep(output, sha256) });
    });
  }

  async put(bytes: Uint8Array): Promise<string> {
    const sha256 = fingerprintOf(bytes);
    if ((await this.stateOf(sha256)) === 'intact') await this.#flushName(sha256);
    else await this.stage(sha256, [bytes], (staged) => staged.keep());
    return sha256;
  }

  async stateOf(sha256: string, advance?: Advance): Promise<BlobState> {
    const file = this.pathOf(sha256);
    if (!(await exists(file))) return 'missing';
    const hash = createHash('sha256');
    for await (const chunk of InputFile.chunksOf(file, advance)) hash.update(chunk);
    return hash.digest('hex') === sha256 ? 'intact' : 'changed';
  }

  /** Where the file lies, once it is known to be as it was stored. */
  async intactPath(sha256: string, advance?: Advance): Promise<string> {
    const state = await this.stateOf(sha256, advance);
    if (state !== 'intact') throw damage(this.describe(sha256, state));
    return this.pathOf(sha256);
  }

  /** Throws after the last chunk unless the file is as it was stored. */
  async *chunks(sha256: string, advance?: Advance): AsyncGenerator<Buffer> {
    const file = this.pathOf(sha256);
    if (!(await exists(file))) throw damage(this.describe(sha256, 'missing'));
    const hash = createHash('sha256');
    for await (const chunk of InputFile.chunksOf(file, advance)) {
      hash.update(chunk);
      yield chunk;
    }
    if (hash.digest('hex') !== sha256) throw damage(this.describe(sha256, 'changed'));
  }

  async read(sha256: string): Promise<Buffer> {
    const chunks: Buffer[] = [];
    for await (const chunk of this.chunks(sha256)) chunks.push(chunk);
    return Buffer.concat(chunks);
  }

  describe(sha256: string, state: Exclude<BlobState, 'intact'>): string {
    return `The stored file ${quote(this.pathOf(sha256))} ${state === 'missing' ? 'is missing' : 'was changed'}`;
  }

  async *hashes(): AsyncGenerator<string> {
    for (const prefix of await namesIn(this.#files)) {
      const names = await namesIn(path.join(this.#files, prefix));
      yield* names.filter((name) => SHA256.test(name) && name.slice(0, 2) === prefix);
    }
  }

  async isEmpty(): Promise<boolean> {
    return (await this.hashes().next()).done === true;
  }

  /** Removes what killed programs left half written, once no live one can still be at work on it. */
  async sweep(): Promise<void> {
    for (const name of await namesIn(this.#incoming)) {
      const file = path.join(this.#incoming, name);
      const stats = OutputFile.isTemporary(name) ? await stat(file).catch(() => undefined) : undefined;
      if (stats && Date.now() - stats.mtimeMs > ABANDONED_AFTER) await rm(file).catch(() => undefined);
    }
  }

  /** The same bytes again mend a file that was damaged. */
  async #keep(output: OutputFile, sha256: string): Promise<void> {
    const file = this.pathOf(sha256);
    const state = await this.stateOf(sha256);
    if (state !== 'intact') {
      await ensureFolder(path.dirname(file));
      await output.commit(file, state === 'changed').catch(async (error: unknown) => {
        const lostRace = error instanceof SealbenchError && (await this.stateOf(sha256)) === 'intact';
        if (!lostRace) throw error;
      });
    }
    await this.#flushName(sha256);
  }

  /** Also for a file that was there, since its writer may have been killed before it got this far. */
  async #flushName(sha256: string): Promise<void> {
    await flushFolder(path.dirname(this.pathOf(sha256)));
    await flushFolder(this.#files);
  }
}

async function namesIn(folder: string): Promise<string[]> {
  return (await onDisk('read', folder, () => unlessAbsent(readdir(folder)))) ?? [];
}
