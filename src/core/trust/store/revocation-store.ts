// Imported CRLs and OCSP answers, in trust/v1/revocation/BUCKET/SHA256.der, each with a description in SHA256.json.
// A bucket holds one issuer's, so that a check reads no other's. Nothing is believed for being here.
import { readdir, readFile, rm } from 'node:fs/promises';
import path from 'node:path';
import { SealbenchError } from '../../base/errors.ts';
import { quote } from '../../base/text.ts';
import { fingerprintOf } from '../../crypto/hashes.ts';
import { onDisk, unlessAbsent } from '../../files/file-error.ts';
import { ensureFolder } from '../../files/folders.ts';
import { exists } from '../../files/look-up.ts';
import { OutputFile } from '../../files/output-file.ts';
import { readStored, writeStored } from '../../files/stored-json.ts';

const VERSION = 1;
const REMEDY = 'Delete that file, and import it again.';

/** What a CRL or an OCSP answer says of itself. Its signature is checked each time that it is used. */
export interface StoredList {
  role: 'crl' | 'delta-crl' | 'ocsp-response';
  /** The issuer's, for people. */
  name: string;
  sha256: string;
  size: number;
  /** ISO 8601. */
  thisUpdate: string;
  nextUpdate: string | null;
  /** The same for the lists, or the answers, of which a later one takes an earlier one's place. */
  series: string;
}

export interface IndexedList extends StoredList {
  bucket: string;
}

export class RevocationStore {
  readonly #folder: string;

  constructor(home: string) {
    this.#folder = path.join(home, 'trust', 'v1', 'revocation');
  }

  async buckets(): Promise<string[]> {
    return (await namesIn(this.#folder)).filter((name) => /^(?:crl|ocsp)-[\w-]+$/.test(name));
  }

  /** Newest first. */
  async list(bucket: string): Promise<IndexedList[]> {
    const lists: IndexedList[] = [];
    for (const name of await namesIn(path.join(this.#folder, bucket))) {
      const [, sha256] = /^([0-9a-f]{64})\.json$/.exec(name) ?? [];
      if (sha256 === undefined) continue;
      const file = this.#fileOf({ bucket, sha256 }, 'json');
      const described = await readStored({ file, version: VERSION, parse: descriptionOf, remedy: REMEDY });
      if (described) lists.push({ ...described, sha256, bucket });
    }
    return lists.sort((a, b) => Date.parse(b.thisUpdate) - Date.parse(a.thisUpdate));
  }

  /** Undefined where another command has just removed it. */
  async read(list: IndexedList): Promise<Buffer | undefined> {
    const file = this.#fileOf(list, 'der');
    const der = await onDisk('read', file, () => unlessAbsent(readFile(file)));
    if (!der || fingerprintOf(der) === list.sha256) return der;
    // To pass it over could hide a revocation.
    throw new SealbenchError(
      'stored-data-unreadable',
      `The stored revocation data ${quote(file)} is damaged. ${REMEDY}`,
    );
  }

  /** True if it was not there before. The description comes last, so that what is listed is whole. */
  async add({ bucket, ...description }: IndexedList, der: Buffer): Promise<boolean> {
    const place = { bucket, sha256: description.sha256 };
    const file = this.#fileOf(place, 'json');
    const isNew = !(await exists(file));
    await ensureFolder(path.dirname(file), 0o700);
    await OutputFile.write(this.#fileOf(place, 'der'), der, { overwrite: true });
    await writeStored({ file, version: VERSION }, description, true);
    return isNew;
  }

  async remove(list: IndexedList): Promise<void> {
    for (const file of [this.#fileOf(list, 'json'), this.#fileOf(list, 'der')])
      await onDisk('write', file, () => rm(file, { force: true }));
  }

  #fileOf({ bucket, sha256 }: Pick<IndexedList, 'bucket' | 'sha256'>, extension: 'der' | 'json'): string {
    return path.join(this.#folder, bucket, `${sha256}.${extension}`);
  }
}

export function crlBucket(issuerKey: string): string {
  return `crl-${fingerprintOf(issuerKey).slice(0, 32)}`;
}

/** By the issuer's name as an answer holds it, which is hashed. */
export function ocspBucket(hash: string, issuerNameHash: Buffer): string {
  return `ocsp-${hash}-${issuerNameHash.toString('hex', 0, 16)}`;
}

async function namesIn(folder: string): Promise<string[]> {
  return (await onDisk('read', folder, () => unlessAbsent(readdir(folder)))) ?? [];
}

function descriptionOf(fields: Record<string, unknown>): Omit<StoredList, 'sha256'> {
  const { role, name, size, thisUpdate, nextUpdate, series } = fields as unknown as StoredList;
  const isWhole =
    ['crl', 'delta-crl', 'ocsp-response'].includes(role) &&
    [name, series].every((text) => typeof text === 'string') &&
    [size, Date.parse(thisUpdate), Date.parse(nextUpdate ?? thisUpdate)].every(Number.isFinite);
  if (!isWhole) throw new Error('a field is missing');
  return { role, name, size, thisUpdate, nextUpdate, series };
}
