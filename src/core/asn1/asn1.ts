import * as asn1js from 'asn1js';
import { isWellFramed, oidBytesIn } from './framing.ts';
import { TAG } from './tags.ts';

export type Asn1Node = asn1js.AsnType;

const MAX_NODES = 10_000;
/** asn1js makes an object of each arc of an identifier, and does not count those as nodes. */
const OID_BYTES_FOR_NODE = 4;

/** Parses one whole ASN.1 value, and throws on anything else. */
export function parseAsn1(encoding: Uint8Array, maxNodes = MAX_NODES): Asn1Node {
  const bytes = asBuffer(encoding);
  if (bytes.length > maxNodes * OID_BYTES_FOR_NODE && oidBytesIn(bytes) > maxNodes * OID_BYTES_FOR_NODE)
    throw new Error('its identifiers are too long');
  const { offset, result } = asn1js.fromBER(bytes, { maxNodes, parseEmbedded: false });
  if (offset !== bytes.length) throw new Error(offset < 0 ? result.error : 'bytes follow the value');
  if (!isWellFramed(bytes)) throw new Error('a length is false');
  return result;
}

export function childrenOf(node: Asn1Node | undefined): Asn1Node[] {
  if (node instanceof asn1js.Constructed) return node.valueBlock.value;
  throw new Error('a constructed value was expected');
}

export function oidOf(node: Asn1Node | undefined): string {
  if (node instanceof asn1js.ObjectIdentifier) return node.getValue();
  throw new Error('an object identifier was expected');
}

/** The bytes that a parsed node came from, with its tag and length. */
export function encodingOf(node: Asn1Node): Buffer {
  return asBuffer(node.valueBeforeDecodeView);
}

/** The bytes that a parsed node came from, without its tag and length. */
export function contentOf(node: Asn1Node): Buffer {
  return encodingOf(node).subarray(node.idBlock.blockLength + node.lenBlock.blockLength);
}

/** The number of a context-specific tag. */
export function tagOf(node: Asn1Node): number | undefined {
  return node.idBlock.tagClass === 3 ? node.idBlock.tagNumber : undefined;
}

export function childTagged(node: Asn1Node | undefined, tag: number): Asn1Node | undefined {
  return childrenOf(node).find((child) => tagOf(child) === tag);
}

export function required(node: Asn1Node | undefined): Asn1Node {
  if (node) return node;
  throw new Error('a value is missing');
}

/** An INTEGER's content read as unsigned, which also forgives a missing leading zero. */
export function unsignedOf(node: Asn1Node | undefined): bigint {
  return BigInt(`0x0${contentOf(required(node)).toString('hex')}`);
}

export function signedOf(node: Asn1Node | undefined): bigint {
  return BigInt.asIntN(8 * contentOf(required(node)).length, unsignedOf(node));
}

/** The bytes of an OCTET STRING, which BER lets a writer cut into pieces. */
export function octetsOf(node: Asn1Node | undefined): Buffer {
  if (!node?.idBlock.isConstructed) return contentOf(required(node));
  return Buffer.concat((node.valueBlock as { value: Asn1Node[] }).value.map(octetsOf));
}

/** A UTCTime or GeneralizedTime in UTC. asn1js would roll a thirteenth month over. */
export function timeOf(node: Asn1Node | undefined): Date {
  const written = contentOf(required(node)).toString('latin1');
  const full = node?.idBlock.tagNumber === TAG.utcTime ? (written < '50' ? '20' : '19') + written : written;
  const time = new Date(
    full.replace(/^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d(?:\.\d+)?)Z$|^.*/s, '$1-$2-$3T$4:$5:$6Z'),
  );
  if (Number.isNaN(time.getTime())) throw new Error('a time is malformed');
  return time;
}

/** The numbers of the bits that are set in a BIT STRING's content. */
export function setBits(content: Uint8Array): number[] {
  const count = Math.min((content.length - 1) * 8 - (content[0] ?? 0), 32);
  return Array.from({ length: count }, (_, bit) => bit).filter(
    (bit) => (content[1 + (bit >> 3)] ?? 0) & (0x80 >> (bit & 7)),
  );
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}
