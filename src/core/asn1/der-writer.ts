// Writes DER round bytes that are already encoded, or that are too many to hold.
import * as asn1js from 'asn1js';
import { TAG } from './tags.ts';

/** An optional field that is absent is `undefined`. */
type Part = Uint8Array | undefined;

/** The tag of a constructed, context-specific field. */
export function contextTag(number: number): number {
  return 0xa0 + number;
}

/** A tag and a length. */
export function header(tag: number, length: number): Buffer {
  if (length < 0x80) return Buffer.of(tag, length);
  const digits = length.toString(16);
  const bytes = Buffer.from(digits.length % 2 ? `0${digits}` : digits, 'hex');
  return Buffer.of(tag, 0x80 + bytes.length, ...bytes);
}

export function encode(tag: number, ...parts: Part[]): Buffer {
  const content = Buffer.concat(parts.filter((part) => part !== undefined));
  return Buffer.concat([header(tag, content.length), content]);
}

export function sequence(...fields: Part[]): Buffer {
  return encode(TAG.sequence, ...fields);
}

/** Sorted, as DER wants. */
export function setOf(members: readonly Part[], tag: number = TAG.set): Buffer {
  return encode(
    tag,
    ...members.filter((member) => member !== undefined).sort((a, b) => Buffer.compare(a, b)),
  );
}

export function oid(value: string): Buffer {
  return Buffer.from(new asn1js.ObjectIdentifier({ value }).toBER());
}

export function octets(bytes: Uint8Array): Buffer {
  return encode(TAG.octetString, bytes);
}

/** From a number's bytes, the highest first. */
export function unsignedInteger(bytes: Uint8Array): Buffer {
  const first = bytes.findIndex((byte) => byte !== 0);
  const digits = bytes.subarray(first < 0 ? -1 : first);
  return encode(TAG.integer, (digits[0] ?? 0) & 0x80 ? Buffer.of(0) : undefined, digits);
}

export function generalizedTime(time: Date): Buffer {
  return encode(TAG.generalizedTime, Buffer.from(time.toISOString().replace(/[-:T]|\.\d+/g, '')));
}

/** UTCTime until 2050, as certificates and CMS want. */
export function shortestTime(time: Date): Buffer {
  const full = generalizedTime(time);
  return time.getUTCFullYear() < 2050 ? encode(TAG.utcTime, full.subarray(4)) : full;
}
