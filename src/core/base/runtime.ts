// Allowances for the oldest runtime that Sealbench is tested on, Electron 25 (Node 18.15).
import zlib from 'node:zlib';
import portableCrc32 from 'crc-32';

const nativeCrc32 = (zlib as Partial<typeof zlib>).crc32;

export function crc32(bytes: Uint8Array, previous: number): number {
  // zlib restarts the checksum when it is handed an empty buffer.
  if (bytes.length === 0) return previous;
  return nativeCrc32 ? nativeCrc32(bytes, previous) : portableCrc32.buf(bytes, previous) >>> 0;
}
