import {
  type Asn1Node,
  childrenOf,
  childTagged,
  contentOf,
  octetsOf,
  oidOf,
  parseAsn1,
  required,
  tagOf,
  timeOf,
  unsignedOf,
} from '../../asn1/asn1.ts';
import { contextTag } from '../../asn1/der-writer.ts';
import { membersOf } from '../../asn1/members.ts';
import { TAG } from '../../asn1/tags.ts';
import type { Certificate } from '../../x509/certificate.ts';
import { parseCarried } from '../../x509/cms.ts';
import { Extensions } from '../../x509/extensions.ts';
import { readAlgorithm } from '../../x509/public-key.ts';
import { type Signed, signedFrom } from '../../x509/signature.ts';
import type { Revocation } from './revocation.ts';

export const NONCE = '1.3.6.1.5.5.7.48.1.2';
const BASIC_RESPONSE = '1.3.6.1.5.5.7.48.1.1';
const INVALIDITY_DATE = '2.5.29.24';
/** An answer about one certificate has 2 KiB. */
const MAX_BYTES = 8 << 20;
const REFUSALS: Record<number, string> = {
  1: 'malformed request',
  2: 'internal error',
  3: 'try later',
  5: 'signature required',
  6: 'unauthorized',
};

export interface OcspResponse {
  der: Buffer;
  signed: Signed;
  producedAt: Date;
  nonce: Buffer | undefined;
  certificates: Certificate[];
  singles: SingleResponse[];
}

export interface SingleResponse {
  hashOid: string;
  issuerNameHash: Buffer;
  issuerKeyHash: Buffer;
  serial: Buffer;
  status: 'good' | 'unknown' | Revocation;
  thisUpdate: Date;
  nextUpdate: Date | undefined;
}

/** RFC 6960 section 4.2.1. A string says why it is of no use. */
export function readOcspResponse(der: Buffer): OcspResponse | string {
  if (der.length > MAX_BYTES)
    return `is larger than Sealbench's limit of ${MAX_BYTES >> 20} MiB for an OCSP response`;
  try {
    const root = parseAsn1(der);
    const status = Number(unsignedOf(childrenOf(root)[0]));
    if (status !== 0)
      return status in REFUSALS ? `is a refusal (${REFUSALS[status] ?? ''})` : 'is not an OCSP response';
    const [type, bytes] = childrenOf(explicit(root, 0));
    return oidOf(type) === BASIC_RESPONSE
      ? readBasic(der, octetsOf(bytes))
      : 'is an OCSP response of an unknown type';
  } catch {
    return 'is not an OCSP response that can be read';
  }
}

/** It may speak of many certificates and carry many, so it is parsed in parts. */
function readBasic(der: Buffer, basic: Buffer): OcspResponse {
  const [body = der, algorithm = der, value = der, certificates] = membersOf(basic, TAG.sequence);
  const [, producedAt, singles, tagged] = membersOf(body).filter(([tag]) => tag !== contextTag(0));
  return {
    der,
    signed: signedFrom(body, parseAsn1(algorithm), contentOf(parseAsn1(value))),
    producedAt: timeOf(producedAt && parseAsn1(producedAt)),
    nonce: understood(tagged && parseAsn1(tagged), [NONCE]).bytes(NONCE),
    certificates: parseCarried(certificates ? membersOf(membersOf(certificates, contextTag(0))[0]) : []),
    singles: membersOf(singles).map((single) => readSingle(parseAsn1(single))),
  };
}

function readSingle(node: Asn1Node): SingleResponse {
  const [id, status, thisUpdate, ...optional] = childrenOf(node);
  const [algorithm, issuerNameHash, issuerKeyHash, serial] = childrenOf(id);
  const nextUpdate = optional.find((field) => tagOf(field) === 0);
  const extensions = understood(
    optional.find((field) => tagOf(field) === 1),
    [INVALIDITY_DATE],
  );
  return {
    hashOid: readAlgorithm(algorithm).oid,
    issuerNameHash: octetsOf(issuerNameHash),
    issuerKeyHash: octetsOf(issuerKeyHash),
    serial: contentOf(required(serial)),
    status: readStatus(required(status), extensions),
    thisUpdate: timeOf(thisUpdate),
    nextUpdate: nextUpdate && timeOf(childrenOf(nextUpdate)[0]),
  };
}

function readStatus(node: Asn1Node, extensions: Extensions): SingleResponse['status'] {
  if (tagOf(node) !== 1) return tagOf(node) === 0 ? 'good' : 'unknown';
  const reason = explicit(node, 0);
  return {
    date: timeOf(childrenOf(node)[0]),
    reason: reason ? Number(unsignedOf(reason)) : 0,
    invalidSince: extensions.read(INVALIDITY_DATE, timeOf),
  };
}

function explicit(node: Asn1Node, tag: number): Asn1Node | undefined {
  const tagged = childTagged(node, tag);
  return tagged && childrenOf(tagged)[0];
}

function understood(tagged: Asn1Node | undefined, known: readonly string[]): Extensions {
  const extensions = Extensions.within(tagged);
  if (extensions.unknownCritical(known) !== undefined) throw new Error('a critical extension is not known');
  return extensions;
}
