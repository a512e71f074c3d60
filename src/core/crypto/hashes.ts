import { createHash } from 'node:crypto';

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

export function hashByOid(oid: string): keyof typeof HASH_OIDS | undefined {
  return (Object.keys(HASH_OIDS) as (keyof typeof HASH_OIDS)[]).find((hash) => HASH_OIDS[hash] === oid);
}

export function fingerprintOf(bytes: Uint8Array | string): string {
  return createHash('sha256').update(bytes).digest('hex');
}
