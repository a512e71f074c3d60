import runtime from 'node:crypto';
import { CngHash, cngDigest, cngHasHash } from './cng/hash.ts';
import { assertMayFallBack, mayFallBack, usesCng } from './provider.ts';

/**
 * A digest to sign with.
 *
 * @example
 * await sign('scan.png', signer, { format: 'png', hash: 'sha384' });
 */
export type HashName = 'sha1' | 'sha256' | 'sha384' | 'sha512';

export const HASH_OIDS: Record<HashName | 'sha224', string> = {
  sha1: '1.3.14.3.2.26',
  sha224: '2.16.840.1.101.3.4.2.4',
  sha256: '2.16.840.1.101.3.4.2.1',
  sha384: '2.16.840.1.101.3.4.2.2',
  sha512: '2.16.840.1.101.3.4.2.3',
};

/** A digest of data that arrives in pieces. It is used up by `digest`. */
export interface Hash {
  /** Text is taken as UTF-8. */
  update(data: Uint8Array | string): this;
  digest(): Buffer;
  digest(encoding: 'hex' | 'base64'): string;
}

/** Electron 25 lacks it. */
const { hash: hashAtOnce } = runtime as Partial<typeof runtime>;

/** Undefined also for a hash that the policy rules out. */
export function hashByOid(oid: string): keyof typeof HASH_OIDS | undefined {
  const name = (Object.keys(HASH_OIDS) as (keyof typeof HASH_OIDS)[]).find((hash) => HASH_OIDS[hash] === oid);
  return name && (mayFallBack() || !usesCng() || cngHasHash(name)) ? name : undefined;
}

export function createHash(name: string): Hash {
  return goesToCng(name) ? new CngHash(name) : runtime.createHash(name);
}

export function digestOf(name: string, data: Uint8Array | string): Buffer {
  if (goesToCng(name)) return cngDigest(name, data);
  return hashAtOnce ? hashAtOnce(name, data, 'buffer') : runtime.createHash(name).update(data).digest();
}

/** SHA-256 in lower-case hexadecimal. */
export function fingerprintOf(data: Uint8Array | string): string {
  return digestOf('sha256', data).toString('hex');
}

/** Whether work with this hash is CNG's. Throws where it should be, cannot be, and may not fall back. */
export function goesToCng(name: string): boolean {
  if (!usesCng()) return false;
  if (cngHasHash(name)) return true;
  assertMayFallBack(name.toUpperCase());
  return false;
}
