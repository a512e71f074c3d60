import { readdir, readFile, rm } from 'node:fs/promises';
import path from 'node:path';
import { SealbenchError } from '../../base/errors.ts';
import { onDisk, unlessAbsent } from '../../files/file-error.ts';
import { ensureFolder } from '../../files/folders.ts';
import { exists } from '../../files/look-up.ts';
import { OutputFile } from '../../files/output-file.ts';
import { fingerprintOf } from '../../crypto/hashes.ts';
import { quote } from '../../base/text.ts';
import type { Certificate } from '../../x509/certificate.ts';

/** `roots` are trusted by the user's own act. `pool` only helps to build paths. */
type Subfolder = 'roots' | 'pool';

/** The user's certificates, one DER file each and named by its fingerprint, so that writers never collide. */
export class TrustStore {
  readonly #folder: string;

  constructor(home: string) {
    this.#folder = path.join(home, 'trust', 'v1');
  }

  async read(subfolder: Subfolder): Promise<Buffer[]> {
    const folder = path.join(this.#folder, subfolder);
    const names = await onDisk('read', folder, () => unlessAbsent(readdir(folder)));
    const stored = (names ?? []).filter((name) => /^[0-9a-f]{64}\.cer$/.test(name));
    const encodings = await Promise.all(stored.map((name) => readIntact(path.join(folder, name))));
    return encodings.filter((der) => der !== undefined);
  }

  /** True if it was not there before. Adding it again mends a damaged file. */
  async add(subfolder: Subfolder, { sha256, der }: Certificate): Promise<boolean> {
    const file = this.#fileOf(subfolder, sha256);
    const isNew = !(await exists(file));
    await ensureFolder(path.dirname(file), 0o700);
    await OutputFile.write(file, der, { overwrite: true });
    return isNew;
  }

  async remove(sha256: string): Promise<void> {
    for (const file of [this.#fileOf('roots', sha256), this.#fileOf('pool', sha256)]) {
      await onDisk('write', file, () => rm(file, { force: true }));
    }
  }

  #fileOf(subfolder: Subfolder, sha256: string): string {
    return path.join(this.#folder, subfolder, `${sha256}.cer`);
  }
}

/** Undefined where another command has just removed it. */
async function readIntact(file: string): Promise<Buffer | undefined> {
  const der = await onDisk('read', file, () => unlessAbsent(readFile(file)));
  if (!der || fingerprintOf(der) === path.basename(file, '.cer')) return der;
  throw new SealbenchError(
    'stored-data-unreadable',
    `The stored certificate ${quote(file)} is damaged. Delete that file, and import it again.`,
  );
}
