// Takes BER apart one level at a time. A structure that carries many certificates or a long CRL is ordinary, but
// too large for asn1js to hold as one tree: only its small parts are handed to that.
import { DerCursor } from './der-cursor.ts';

const CONSTRUCTED = 0x20;
const MAX_MEMBERS = 100_000;

/** The encodings of the values inside one whole constructed value, which must have the `tag` if one is given. */
export function membersOf(encoding: Buffer | undefined = Buffer.alloc(0), tag?: number): Buffer[] {
  const header = new DerCursor(encoding).readHeader(0);
  if (
    !(header.tag & CONSTRUCTED) ||
    (tag ?? header.tag) !== header.tag ||
    firstValueIn(encoding).length < encoding.length
  )
    throw new Error('a value is missing or out of place');
  const members: Buffer[] = [];
  let rest = encoding.subarray(header.contentStart, header.isIndefinite ? -2 : undefined);
  while (rest.length > 0) {
    const member = firstValueIn(rest);
    if (members.push(member) > MAX_MEMBERS) throw new Error('a value has too many members');
    rest = rest.subarray(member.length);
  }
  return members;
}

/** The value with which the bytes begin, without any padding after it. Throws where it is cut short. */
export function firstValueIn(bytes: Buffer): Buffer {
  const cursor = new DerCursor(bytes);
  let [position, endMarksDue] = [0, 0];
  do {
    const { tag, isIndefinite, end } = cursor.readHeader(position);
    if (end > bytes.length) throw new Error('a value is cut short');
    const isMalformed =
      tag === 0 ? endMarksDue-- === 0 || bytes[position + 1] !== 0 : isIndefinite && !(tag & CONSTRUCTED);
    if (isMalformed) throw new Error('a length is false');
    if (isIndefinite) endMarksDue++;
    position = end;
  } while (endMarksDue > 0);
  return bytes.subarray(0, position);
}
