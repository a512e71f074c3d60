import { isUtf8 } from 'node:buffer';
import { type Asn1Node, childrenOf, contentOf, encodingOf, oidOf } from '../asn1/asn1.ts';

export interface NameAttribute {
  oid: string;
  /** The decoded value, where it is a string. */
  text: string | undefined;
  /** The encoded value, where it is known. */
  der: Buffer | undefined;
}

/** A distinguished name in certificate order: the country first, the common name last. */
export type Name = readonly (readonly NameAttribute[])[];

export const COMMON_NAME = '2.5.4.3';
export const ORGANIZATION = '2.5.4.10';
export const ORGANIZATIONAL_UNIT = '2.5.4.11';
export const EMAIL_ADDRESS = '1.2.840.113549.1.9.1';

const MAX_FOLDED_LENGTH = 1024;

export function readName(node: Asn1Node | undefined): Name {
  return childrenOf(node).map(readRelativeName);
}

export function readRelativeName(node: Asn1Node): NameAttribute[] {
  return childrenOf(node).map((pair) => {
    const [type, value] = childrenOf(pair);
    if (!value) throw new Error('a name attribute has no value');
    return readAttribute(oidOf(type), value);
  });
}

export function readAttribute(oid: string, value: Asn1Node): NameAttribute {
  const der = encodingOf(value);
  return { oid, text: decodeString(der[0], contentOf(value)), der };
}

/** The text of any ASN.1 string type. */
export function decodeString(tag: number | undefined, bytes: Buffer): string | undefined {
  switch (tag) {
    case 0x0c: // UTF8String
      return isUtf8(bytes) ? bytes.toString('utf8') : undefined;
    case 0x12: // NumericString
    case 0x13: // PrintableString
    case 0x14: // TeletexString, which in practice holds Latin-1
    case 0x16: // IA5String
    case 0x1a: // VisibleString
      return bytes.toString('latin1');
    case 0x1e: // BMPString
      return bytes.length % 2 === 0 ? Buffer.from(bytes).swap16().toString('utf16le') : undefined;
    case 0x1c: // UniversalString
      return decodeUtf32(bytes);
    default:
      return undefined;
  }
}

function decodeUtf32(bytes: Buffer): string | undefined {
  if (bytes.length % 4 !== 0) return undefined;
  const points = Array.from({ length: bytes.length / 4 }, (_, index) => bytes.readUInt32BE(index * 4));
  if (points.some((point) => point > 0x10ffff)) return undefined;
  return points.map((point) => String.fromCodePoint(point)).join('');
}

/** Equal for two names exactly when RFC 5280 section 7.1 calls them the same. */
export function nameKey(name: Name): string {
  return JSON.stringify(name.map((attributes) => attributes.map(attributeKey).sort()));
}

function attributeKey({ oid, text, der }: NameAttribute): string {
  if (text === undefined) return `${oid}#${der?.toString('hex') ?? ''}`;
  // Normalizing is quadratic in a run of accents. No standard attribute may be this long.
  if (text.length > MAX_FOLDED_LENGTH) return `${oid}=${text}`;
  const folded = text.normalize('NFKC').toUpperCase().toLowerCase().normalize('NFKC');
  return `${oid}=${folded
    .replace(/\p{Cf}/gu, '')
    .replace(/\s+/g, ' ')
    .trim()}`;
}

export function valuesOf(name: Name, oid: string): string[] {
  const values: string[] = [];
  for (const part of name)
    for (const { oid: type, text } of part) if (type === oid && text !== undefined) values.push(text);
  return values;
}
