// Keys as bcrypt.h lays them out: a magic word, some sizes, then big-endian numbers.
import type { JsonWebKey } from 'node:crypto';

export interface KeyBlob {
  algorithm: string;
  type: string;
  bytes: Buffer;
  /** Of the modulus, or of one coordinate. */
  size: number;
}

export const RSA_PRIVATE_BLOB = 'RSAFULLPRIVATEBLOB';
const RSA_PRIVATE_PARTS = ['e', 'n', 'p', 'q', 'dp', 'dq', 'qi', 'd'] as const;
const RSA_HEADER_BYTES = 24;
/** The magic words of a public and of a private key. */
const CURVES: Record<string, [string, string] | undefined> = {
  'P-256': ['ECS1', 'ECS2'],
  'P-384': ['ECS3', 'ECS4'],
  'P-521': ['ECS5', 'ECS6'],
};

/** Throws for a kind of key that CNG does not have. */
export function blobOf(key: JsonWebKey): KeyBlob {
  const part = (name: string): Buffer => Buffer.from((key[name] as string | undefined) ?? '', 'base64url');
  const isPrivate = key.d !== undefined;
  if (key.kty === 'RSA') {
    const [e = 0, size = 0, p = 0, q = 0] = ['e', 'n', 'p', 'q'].map((name) => part(name).length);
    const bits = 8 * size - (Math.clz32(part('n')[0] ?? 0) - 24);
    const parts = rsaPartSizes(e, size, p, q)
      .slice(0, isPrivate ? undefined : 2)
      .map(([name, length]) => Buffer.concat([Buffer.alloc(length - part(name).length), part(name)]));
    const bytes = Buffer.concat([header(isPrivate ? 'RSA3' : 'RSA1', bits, e, size, p, q), ...parts]);
    return { algorithm: 'RSA', type: isPrivate ? RSA_PRIVATE_BLOB : 'RSAPUBLICBLOB', bytes, size };
  }
  const magic = CURVES[key.crv ?? '']?.[Number(isPrivate)];
  if (magic === undefined) throw new Error('CNG has no such kind of key');
  const size = part('x').length;
  return {
    algorithm: `ECDSA_${key.crv?.replace('-', '') ?? ''}`,
    type: isPrivate ? 'ECCPRIVATEBLOB' : 'ECCPUBLICBLOB',
    bytes: Buffer.concat([header(magic, size), ...['x', 'y', 'd'].map(part)]),
    size,
  };
}

export function rsaKeyFrom(blob: Buffer): JsonWebKey {
  const [e = 0, n = 0, p = 0, q = 0] = [8, 12, 16, 20].map((offset) => blob.readUInt32LE(offset));
  let position = RSA_HEADER_BYTES;
  const parts = rsaPartSizes(e, n, p, q).map(([name, length]) => [
    name,
    blob.toString('base64url', position, (position += length)),
  ]);
  return { kty: 'RSA', ...(Object.fromEntries(parts) as JsonWebKey) };
}

function rsaPartSizes(e: number, n: number, p: number, q: number): [name: string, length: number][] {
  const lengths = { e, n, p, q, dp: p, dq: q, qi: p, d: n };
  return RSA_PRIVATE_PARTS.map((name) => [name, lengths[name]]);
}

function header(magic: string, ...sizes: number[]): Buffer {
  return Buffer.concat([Buffer.from(magic), Buffer.from(Uint32Array.from(sizes).buffer)]);
}
