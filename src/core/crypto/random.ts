import runtime from 'node:crypto';
import { cngRandomBytes } from './cng/bcrypt.ts';
import { usesCng } from './provider.ts';

export function randomBytes(count: number): Buffer {
  return usesCng() ? cngRandomBytes(count) : runtime.randomBytes(count);
}

/** Version 4 (RFC 9562 section 5.4). */
export function randomUUID(): string {
  const bytes = randomBytes(16);
  bytes[6] = (bytes.readUInt8(6) & 0x0f) | 0x40;
  bytes[8] = (bytes.readUInt8(8) & 0x3f) | 0x80;
  return bytes.toString('hex').replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}
