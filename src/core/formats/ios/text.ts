// T61String has no room for most of Unicode, but it follows ISO 2022, which has an escape to UTF-8.
import { isUtf8 } from 'node:buffer';
import { encode } from '../../asn1/der-writer.ts';
import { TAG } from '../../asn1/tags.ts';

const TO_UTF8 = Buffer.from('\x1b%G');

export function writeText(text: string): Buffer {
  return encode(TAG.t61String, /^[ -~]*$/.test(text) ? undefined : TO_UTF8, Buffer.from(text));
}

export function readText(content: Buffer): string {
  if (content.subarray(0, TO_UTF8.length).equals(TO_UTF8)) return content.toString('utf8', TO_UTF8.length);
  // Other writers leave the escape out, and Latin-1 text is hardly ever well-formed UTF-8.
  return content.toString(isUtf8(content) ? 'utf8' : 'latin1');
}
