// Allowances for the oldest runtime that Sealbench is tested on, Electron 25 (Node 18.15).
import crypto from 'node:crypto';
import zlib from 'node:zlib';
import portableCrc32 from 'crc-32';

const nativeCrc32 = (zlib as Partial<typeof zlib>).crc32;
const hashAtOnce = (crypto as Partial<typeof crypto>).hash;

export function crc32(bytes: Uint8Array, previous: number): number {
  // zlib restarts the checksum when it is handed an empty buffer.
  if (bytes.length === 0) return previous;
  return nativeCrc32 ? nativeCrc32(bytes, previous) : portableCrc32.buf(bytes, previous) >>> 0;
}

/** For short inputs, where making a `Hash` would take longer than the hashing. */
export function digestOf(hash: string, bytes: Uint8Array): Buffer {
  return hashAtOnce ? hashAtOnce(hash, bytes, 'buffer') : crypto.createHash(hash).update(bytes).digest();
}
