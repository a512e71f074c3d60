import * as asn1js from 'asn1js';
import { createHash, hashByOid } from '../crypto/hashes.ts';
import {
  type Asn1Node,
  childrenOf,
  contentOf,
  encodingOf,
  octetsOf,
  oidOf,
  parseAsn1,
  required,
  tagOf,
  unsignedOf,
} from '../asn1/asn1.ts';
import type { Certificate } from './certificate.ts';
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
export function readSignerInfo(node: Asn1Node): SignerInfo {
  const [version, identifier, digestAlgorithm, ...rest] = childrenOf(node);
  const signed = tagOf(required(rest[0])) === 0 ? rest.shift() : undefined;
  const [signatureAlgorithm, value, unsigned, extra] = rest;
  const hasKeyId = tagOf(required(identifier)) === 0;
  const isInShape = value instanceof asn1js.OctetString && !extra && (!unsigned || tagOf(unsigned) === 1);
  if (!isInShape || unsignedOf(version) !== (hasKeyId ? 3n : 1n)) throw new Error('a signer is malformed');

  const signedAttributes = readAttributes(signed);
  const attribute = finderIn(signedAttributes);
  const hash = hashByOid(readAlgorithm(digestAlgorithm).oid);
  const algorithm = readAlgorithm(signatureAlgorithm);
  return {
    encoding: encodingOf(node),
    hash,
    // CMS may name the kind of key alone, and leave the hash to the digest algorithm.
    scheme: [RSA, DSA, EC].includes(algorithm.oid)
      ? hash && { keyType: algorithm.oid, hash }
      : schemeOf(algorithm),
    value: octetsOf(value),
    attested: signed && {
      // The attributes are signed as a SET, not under their tag.
      bytes: Buffer.concat([Buffer.of(TAG.set), encodingOf(signed).subarray(1)]),
      contentType: oidOf(attribute(CMS.contentType)),
      digest: octetsOf(attribute(CMS.messageDigest)),
    },
    signedAttributes,
    unsignedAttributes: readAttributes(unsigned),
    attribute,
    isNamed: hasKeyId ? byKeyId(contentOf(required(identifier))) : byIssuerAndSerial(identifier),
    isBoundTo: bindingOf(attribute),
  };
}

function readAttributes(node: Asn1Node | undefined): Attribute[] {
  return (node ? childrenOf(node) : [])
    .map(childrenOf)
    .map(([type, set]) => ({ oid: oidOf(type), values: childrenOf(set).map(encodingOf) }));
}

export function attributeValues(attributes: readonly Attribute[], wanted: string): Buffer[] {
  return attributes.flatMap(({ oid, values }) => (oid === wanted ? values : []));
}

function finderIn(attributes: readonly Attribute[]): SignerInfo['attribute'] {
  return (oid) => {
    const [value, repeated] = attributeValues(attributes, oid);
    if (repeated) throw new Error('an attribute is repeated');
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

function bindingOf(attribute: SignerInfo['attribute']): SignerInfo['isBoundTo'] {
  const second = attribute(CMS.signingCertificateV2);
  const binding = second ?? attribute(CMS.signingCertificate);
  if (!binding) return undefined;
  const [first, next] = childrenOf(childrenOf(childrenOf(binding)[0])[0]);
  const namesHash = first instanceof asn1js.Sequence;
  const hash = namesHash ? hashByOid(readAlgorithm(first).oid) : second ? 'sha256' : 'sha1';
  const digest = octetsOf(namesHash ? next : first);
  return ({ der }) => hash !== undefined && createHash(hash).update(der).digest().equals(digest);
}
