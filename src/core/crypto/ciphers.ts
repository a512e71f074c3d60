// What it takes to open a PKCS#12 file.
import { createDecipheriv, createHmac, pbkdf2Sync } from 'node:crypto';
import { cngDecrypt, cngPbkdf2 } from './cng/ciphers.ts';
import { cngDigest } from './cng/hash.ts';
import { goesToCng } from './hashes.ts';
import { assertMayFallBack, usesCng } from './provider.ts';

export type CipherName = 'aes' | '3des' | 'rc2';

export function hmacOf(hash: string, key: Buffer, data: Uint8Array): Buffer {
  return goesToCng(hash) ? cngDigest(hash, data, key) : createHmac(hash, key).update(data).digest();
}

export function pbkdf2(
  hash: string,
  password: Buffer,
  salt: Buffer,
  iterations: number,
  length: number,
): Buffer {
  return (goesToCng(hash) ? cngPbkdf2 : pbkdf2Sync)(password, salt, iterations, length, hash);
}

/** Throws where the padding is wrong. */
export async function decryptCbc(
  cipher: CipherName,
  key: Buffer,
  iv: Buffer,
  data: Uint8Array,
): Promise<Buffer> {
  if (cipher === 'rc2') {
    assertMayFallBack('the RC2 that protects this file', 'Export it again with AES-256.');
    return (await import('./rc2.ts')).decryptRc2(key, iv, data);
  }
  // Two-key Triple DES uses its first key again as the third.
  const wholeKey = cipher === '3des' ? Buffer.alloc(24, key) : key;
  if (usesCng()) return cngDecrypt(cipher, wholeKey, iv, data);
  const stream = createDecipheriv(
    cipher === 'aes' ? `aes-${key.length * 8}-cbc` : 'des-ede3-cbc',
    wholeKey,
    iv,
  );
  return Buffer.concat([stream.update(data), stream.final()]);
}
