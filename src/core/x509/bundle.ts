// Certificates and CRLs as people really save them. The bytes decide what a file is, never its name.
import { DerCursor, fieldsOf } from '../asn1/der-cursor.ts';
import { contextTag } from '../asn1/der-writer.ts';
import { firstValueIn, membersOf } from '../asn1/members.ts';
import { TAG, TIME_TAGS } from '../asn1/tags.ts';

/** DER encodings, sorted by their outline alone. */
export interface Bundle {
  certificates: Buffer[];
  crls: Buffer[];
  /** Blocks that were marked as a certificate, a CRL or PKCS#7, and are none. */
  damaged: number;
  /** They were found inside something else, such as a signature or a document, whose maker chose them. */
  isEnclosed: boolean;
}

/** Markup, a PDF or binary data. */
// eslint-disable-next-line no-control-regex
const NOT_PLAIN_TEXT = /^\W*(?:<|%PDF)|[\x01-\x08\x0e-\x19]/;
const BEGIN = '-BEGIN ';
/** A long SEQUENCE starts so in Base64. */
const BARE_BASE64 = /^\W*MI/;

export function readBundle(bytes: Buffer): Bundle {
  const bundle: Bundle = { certificates: [], crls: [], damaged: 0, isEnclosed: false };
  if (addDer(bundle, bytes)) return bundle;
  const text = asSingleBytes(bytes);
  bundle.isEnclosed = NOT_PLAIN_TEXT.test(text.toString('latin1', 0, 256));
  if (BARE_BASE64.test(text.toString('latin1', 0, 64))) addDer(bundle, fromBase64(text));
  for (const { label, der } of pemBlocks(text)) {
    // Prose that merely quotes the marks does not decode to a SEQUENCE.
    if (/CERTIFICATE$|CRL|PKCS ?#?7|CMS/.test(label) && der[0] === TAG.sequence && !addDer(bundle, der))
      bundle.damaged++;
  }
  return bundle;
}

/** One or more values, end to end. True if the first was recognized. */
function addDer(bundle: Bundle, bytes: Buffer): boolean {
  const countBefore = bundle.certificates.length + bundle.crls.length;
  try {
    for (let rest = bytes; rest[0] === TAG.sequence;) {
      const der = firstValueIn(rest);
      if (der[new DerCursor(der).readHeader(0).contentStart] === TAG.oid) addPkcs7(bundle, der);
      else addSigned(bundle, der);
      rest = rest.subarray(der.length);
    }
  } catch {
    // What follows the last whole value, such as OpenSSL's trust settings, is passed over.
  }
  return bundle.certificates.length + bundle.crls.length > countBefore;
}

function addSigned(bundle: Bundle, der: Buffer): void {
  const [body, ...signature] = fieldsOf(der);
  const fields = fieldsOf(body);
  if (signature.length !== 2) throw new Error('not a signed object');
  // Only a CRL has a time among its own fields.
  if (fields.some(([tag = 0]) => TIME_TAGS.includes(tag))) bundle.crls.push(der);
  else if (fields.length >= 6) bundle.certificates.push(der);
}

function addPkcs7(bundle: Bundle, der: Buffer): void {
  const [signedData] = membersOf(membersOf(der)[1], contextTag(0));
  const fields = membersOf(signedData);
  if (membersOf(fields.at(-1)).length > 0) bundle.isEnclosed = true;
  for (const list of fields.filter(([tag]) => tag === contextTag(0) || tag === contextTag(1))) {
    for (const item of membersOf(list)) if (item[0] === TAG.sequence) addSigned(bundle, item);
  }
}

/** Base64 is ASCII, so dropping the zero bytes reads UTF-16 of either order, with a mark or without. */
function asSingleBytes(bytes: Buffer): Buffer {
  if (!bytes.includes(0)) return bytes;
  const narrow = Buffer.allocUnsafe(bytes.length);
  let length = 0;
  for (let index = 0; index < bytes.length; index++) {
    const byte = bytes[index];
    if (byte) narrow[length++] = byte;
  }
  return narrow.subarray(0, length);
}

function* pemBlocks(text: Buffer): Generator<{ label: string; der: Buffer }> {
  for (let begin = text.indexOf(BEGIN); begin >= 0;) {
    const next = text.indexOf(BEGIN, begin + 1);
    const block = text.subarray(begin + BEGIN.length, next < 0 ? undefined : next);
    const [heading = '', label = ''] = /^([^-]*)-+/.exec(block.toString('latin1', 0, 64)) ?? [];
    const end = block.indexOf('-', heading.length);
    yield {
      label: label.trim().toUpperCase(),
      der: fromBase64(block.subarray(heading.length, end < 0 ? undefined : end)),
    };
    begin = next;
  }
}

/** Node passes over line ends, indents, quoting marks and a byte-order mark. */
function fromBase64(text: Buffer): Buffer {
  return Buffer.from(text.toString('latin1'), 'base64');
}
