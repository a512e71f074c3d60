// What must be known of BER before asn1js is trusted with it, from the headers alone.
import { DerCursor } from './der-cursor.ts';

const CONSTRUCTED = 0x20;
const OID_TAGS = [0x06, 0x0d];

/** The bytes of all that may be an identifier. What is malformed is left to the parser. */
export function oidBytesIn(bytes: Buffer): number {
  const cursor = new DerCursor(bytes);
  let total = 0;
  for (let position = 0; position < bytes.length;) {
    const { tag, hasLongTag, length, contentStart, end } = cursor.readHeader(position);
    if (hasLongTag || OID_TAGS.includes(tag & ~CONSTRUCTED)) total += length;
    position = tag & CONSTRUCTED ? contentStart : end;
  }
  return total;
}

/** Whether the bytes are one BER value in which every length is true. asn1js lets a value overrun its parent. */
export function isWellFramed(bytes: Buffer): boolean {
  const cursor = new DerCursor(bytes);
  /** For each open value, where it must end or, if an end mark closes it, the latest that it may. */
  const open: { limit: number; awaitsMark: boolean }[] = [];
  let position = 0;
  do {
    const { limit = bytes.length, awaitsMark = false } = open.at(-1) ?? {};
    const { tag, isIndefinite, start, contentStart, end } = cursor.readHeader(position);
    if (end > limit) return false;
    position = contentStart;

    if (tag === 0) {
      if (!awaitsMark || bytes[start + 1] !== 0) return false;
      open.pop();
    } else if (tag & CONSTRUCTED) open.push({ limit: isIndefinite ? limit : end, awaitsMark: isIndefinite });
    else if (isIndefinite) return false;
    else position = end;
    while (open.at(-1)?.limit === position && !open.at(-1)?.awaitsMark) open.pop();
  } while (open.length > 0);
  return position === bytes.length;
}
