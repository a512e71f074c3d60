import * as asn1js from 'asn1js';
import { createHash, hashByOid } from '../crypto/hashes.ts';
import {
  type Asn1Node,
  childrenOf,
  contentOf,
  octetsOf,
  oidOf,
  parseAsn1,
  required,
  tagOf,
  unsignedOf,
} from '../asn1/asn1.ts';
import type { Certificate } from './certificate.ts';
import { contextTag } from '../asn1/der-writer.ts';
import { membersOf } from '../asn1/members.ts';
import { TAG } from '../asn1/tags.ts';
import { nameKey, readName } from './name.ts';
import { pathFields } from './path-fields.ts';
import { DSA, EC, readAlgorithm, RSA } from './public-key.ts';
import { type Scheme, schemeOf } from './signature.ts';

export const CMS = {
  data: '1.2.840.113549.1.7.1',
  signedData: '1.2.840.113549.1.7.2',
  contentType: '1.2.840.113549.1.9.3',
  messageDigest: '1.2.840.113549.1.9.4',
  signingTime: '1.2.840.113549.1.9.5',
  signingCertificate: '1.2.840.113549.1.9.16.2.12',
  signingCertificateV2: '1.2.840.113549.1.9.16.2.47',
  timestampToken: '1.2.840.113549.1.9.16.2.14',
} as const;

/** A real signer has about ten. */
const MAX_ATTRIBUTES = 1000;

/** Kept encoded, since a parsed tree is many times larger. */
export interface Attribute {
  oid: string;
  values: Buffer[];
}

/** One signer of CMS SignedData (RFC 5652 section 5.3). */
export interface SignerInfo {
  encoding: Buffer;
  hash: string | undefined;
  scheme: Scheme | undefined;
  value: Buffer;
  /** The signed attributes as they are signed, and the content that they name. Absent where the content itself is signed. */
  attested: { bytes: Buffer; contentType: string; digest: Buffer } | undefined;
  signedAttributes: Attribute[];
  unsignedAttributes: Attribute[];
  /** A signed attribute that may occur once. */
  attribute(oid: string): Asn1Node | undefined;
  isNamed(certificate: Certificate): boolean;
  /** By the signed attribute that fixes a certificate by its hash (RFC 5035). Absent where there is none. */
  isBoundTo: ((certificate: Certificate) => boolean) | undefined;
}

/** Throws on anything malformed. */
export function readSignerInfo(encoding: Buffer): SignerInfo {
  // An attribute may hold a timestamp or whole CRLs, so only the other fields are parsed.
  const fields = membersOf(encoding, TAG.sequence);
  const [signed] = fields[3]?.[0] === contextTag(0) ? fields.splice(3, 1) : [];
  const [unsigned] = fields[5]?.[0] === contextTag(1) ? fields.splice(5, 1) : [];
  if (fields.length !== 5) throw new Error('a signer is malformed');
  const [version, identifier, digestAlgorithm, signatureAlgorithm, value] = fields.map((field) =>
    parseAsn1(field),
  );
  const hasKeyId = tagOf(required(identifier)) === 0;
  const isInShape = value instanceof asn1js.OctetString;
  if (!isInShape || unsignedOf(version) !== (hasKeyId ? 3n : 1n)) throw new Error('a signer is malformed');

  const signedAttributes = readAttributes(signed);
  const attribute = finderIn(signedAttributes);
  const hash = hashByOid(readAlgorithm(digestAlgorithm).oid);
  const algorithm = readAlgorithm(signatureAlgorithm);
  return {
    encoding,
    hash,
    // CMS may name the kind of key alone, and leave the hash to the digest algorithm.
    scheme: [RSA, DSA, EC].includes(algorithm.oid)
      ? hash && { keyType: algorithm.oid, hash }
      : schemeOf(algorithm),
    value: octetsOf(value),
    attested: signed && {
      // The attributes are signed as a SET, not under their tag.
      bytes: Buffer.concat([Buffer.of(TAG.set), signed.subarray(1)]),
      contentType: oidOf(attribute(CMS.contentType)),
      digest: octetsOf(attribute(CMS.messageDigest)),
    },
    signedAttributes,
    unsignedAttributes: readAttributes(unsigned),
    attribute,
    isNamed: hasKeyId ? byKeyId(contentOf(required(identifier))) : byIssuerAndSerial(identifier),
    isBoundTo: bindingOf(signedAttributes),
  };
}

function readAttributes(encoding: Buffer | undefined): Attribute[] {
  const attributes = encoding ? membersOf(encoding) : [];
  if (attributes.length > MAX_ATTRIBUTES) throw new Error('a signer has too many attributes');
  return attributes
    .map((attribute) => membersOf(attribute))
    .map(([type, set]) => ({ oid: oidOf(type && parseAsn1(type)), values: membersOf(set) }));
}

export function attributeValues(attributes: readonly Attribute[], wanted: string): Buffer[] {
  return attributes.flatMap(({ oid, values }) => (oid === wanted ? values : []));
}

function onlyValue(attributes: readonly Attribute[], oid: string): Buffer | undefined {
  const [value, repeated] = attributeValues(attributes, oid);
  if (repeated) throw new Error('an attribute is repeated');
  return value;
}

function finderIn(attributes: readonly Attribute[]): SignerInfo['attribute'] {
  return (oid) => {
    const value = onlyValue(attributes, oid);
    return value && parseAsn1(value);
  };
}

function byKeyId(keyId: Buffer): SignerInfo['isNamed'] {
  return (certificate) => pathFields(certificate)?.subjectKeyId?.equals(keyId) ?? false;
}

function byIssuerAndSerial(identifier: Asn1Node | undefined): SignerInfo['isNamed'] {
  const [issuer, serialNode] = childrenOf(identifier);
  if (!(serialNode instanceof asn1js.Integer)) throw new Error('a signer is not named');
  const [issuerKey, serial] = [nameKey(readName(issuer)), serialNode.toBigInt()];
  return (certificate) => certificate.issuerKey === issuerKey && certificate.serial === serial;
}

function bindingOf(attributes: readonly Attribute[]): SignerInfo['isBoundTo'] {
  const second = onlyValue(attributes, CMS.signingCertificateV2);
  const binding = second ?? onlyValue(attributes, CMS.signingCertificate);
  if (!binding) return undefined;
  // It may list the whole chain. The first is the signer's.
  const [own] = membersOf(membersOf(binding)[0]);
  const [first, next] = childrenOf(own && parseAsn1(own));
  const namesHash = first instanceof asn1js.Sequence;
  const hash = namesHash ? hashByOid(readAlgorithm(first).oid) : second ? 'sha256' : 'sha1';
  const digest = octetsOf(namesHash ? next : first);
  return ({ der }) => hash !== undefined && createHash(hash).update(der).digest().equals(digest);
}
