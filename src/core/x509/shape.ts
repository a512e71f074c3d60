// The structure of a certificate (RFC 5280 section 4.1), as patterns over the tags of each value's fields.
// pkijs's schema lets further fields follow the last that it knows.
import { type Asn1Node, childrenOf, contentOf, encodingOf, required } from '../asn1/asn1.ts';
import { DerCursor } from '../asn1/der-cursor.ts';
import { TAG } from '../asn1/tags.ts';

/** The fields of a value, whose tags in hexadecimal, each followed by a space, must match `pattern`. */
export function shaped(node: Asn1Node | undefined, pattern: RegExp, tag: number = TAG.sequence): Asn1Node[] {
  const fields = childrenOf(node);
  const tags = fields.map((field) => `${encodingOf(field).toString('hex', 0, 1)} `).join('');
  if (encodingOf(required(node))[0] === tag && pattern.test(tags)) return fields;
  throw new Error('a field is missing or out of place');
}

/** Whether an optional field is a BOOLEAN that is true. */
export function isTrue(node: Asn1Node | undefined): boolean {
  return node?.idBlock.tagNumber === 1 && contentOf(node).some((byte) => byte !== 0);
}

function hasDerHeader(node: Asn1Node): boolean {
  return new DerCursor(encodingOf(node)).readHeader(0).hasDerHeader;
}

/** Throws unless each field is in its place. `Extensions` checks the extensions. */
export function checkCertificateShape(certificate: Asn1Node): void {
  const [body, outerAlgorithm, value] = shaped(certificate, /^30 30 03 $/);
  // No signature covers these two headers, so another spelling would give one certificate a second fingerprint.
  if (![certificate, required(value)].every(hasDerHeader)) throw new Error('a length is not in DER');
  const fields = shaped(body, /^(a0 )?02 30 30 30 30 30 (81 )?(82 )?(a3 )?$/);
  const hasVersion = fields[0]?.idBlock.isConstructed;
  const [algorithm, issuer, validity, subject, key, ...optional] = fields.slice(hasVersion ? 2 : 1);
  if (hasVersion) shaped(fields[0], /^02 $/, 0xa0);
  for (const field of optional) if (field.idBlock.isConstructed) shaped(field, /^30 $/, 0xa3);
  shaped(validity, /^(17 |18 ){2}$/);
  const [keyAlgorithm] = shaped(key, /^30 03 $/);
  for (const identifier of [outerAlgorithm, algorithm, keyAlgorithm]) shaped(identifier, /^06 (.. )?$/);
  for (const name of [issuer, subject])
    for (const part of childrenOf(name))
      for (const pair of shaped(part, /^(30 )*$/, TAG.set)) shaped(pair, /^06 .. $/);
}
