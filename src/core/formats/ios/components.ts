// The components, field by field. The module is in docs/engineers/formats/ios.md.
import { timeOf } from '../../asn1/asn1.ts';
import type { Certificate } from '../../x509/certificate.ts';
import { contextTag } from '../../asn1/der-writer.ts';
import { TAG } from '../../asn1/tags.ts';
import { readAlgorithm } from '../../x509/public-key.ts';
import { type Scheme, schemeOf } from '../../x509/signature.ts';
import type { CertificateReader } from '../common/signatures.ts';
import { type Fields, malformed } from './fields.ts';
import { readText } from './text.ts';

export const COMPONENT = {
  data: '2.16.840.101.3.3.0.0',
  signature: '2.16.840.101.3.3.0.3',
  certificates: '2.16.840.101.3.3.0.4',
  annotation: '2.16.840.101.3.3.0.5',
} as const;

const TIME = /^\d{14}(?:\.\d+)?Z$/;

/** A DataID's encoding in hexadecimal. DER makes it equal exactly where the DataID is. */
export type DataId = string;

export interface SignatureBody {
  kind: 'signature';
  signedInfo: Buffer;
  covered: DataId[];
  certificatesId: DataId | undefined;
  annotationId: DataId | undefined;
  timeStamp: { time: Date; source: string } | undefined;
  scheme: Scheme | undefined;
  value: Buffer;
}

export interface CertificationPath {
  /** The component that it serves. */
  reference: DataId;
  signer: Certificate;
  issuers: Certificate[];
}

interface Annotation {
  /** The component that it speaks of. */
  subject: DataId;
  text: string;
}

export type Body =
  | SignatureBody
  | { kind: 'data'; description: string }
  | { kind: 'certificates'; paths: CertificationPath[] }
  | { kind: 'annotation'; annotations: Annotation[] }
  | { kind: 'unknown' };

/** `type`, where it is given, is the one that the list gives the component. */
export function readId(fields: Fields, type?: string): DataId {
  const start = fields.position;
  fields.within((id) => {
    if (type === undefined) id.next(TAG.oid);
    else if (id.oid() !== type) throw malformed("A component's type differs from that in its DataID");
    if (!TIME.test(id.next(TAG.generalizedTime).content.toString('latin1')))
      throw malformed("A DataID's time is not in DER");
    if (id.next(TAG.octetString).content.length !== 2)
      throw malformed("A DataID's random part is not two bytes");
    id.within((name) => [name.optional(TAG.sequence), name.optional(TAG.octetString)]);
  });
  return fields.since(start).toString('hex');
}

export function readSignature(fields: Fields): SignatureBody & { id: DataId } {
  const start = fields.position;
  const info = fields.within((signed) => ({
    id: readId(signed, COMPONENT.signature),
    covered: signed.list(readId),
    certificatesId: signed.tagged(0, readId),
    annotationId: signed.tagged(1, readId),
    timeStamp: signed.tagged(2, readTimeStamp),
    scheme: signed.parse(TAG.sequence, (node) => schemeOf(readAlgorithm(node))),
  }));
  const signedInfo = fields.since(start);
  const { content } = fields.next(TAG.bitString);
  if (content[0] !== 0 || info.covered.length === 0)
    throw malformed('A signature has stray bits, or covers nothing');
  return { kind: 'signature', ...info, signedInfo, value: content.subarray(1) };
}

function readTimeStamp(fields: Fields): SignatureBody['timeStamp'] {
  return fields.within((stamp) => ({
    time: stamp.parse(TAG.generalizedTime, timeOf),
    source: stamp.within((management) => management.next(TAG.printableString).content.toString('latin1')),
  }));
}

export function readPaths(fields: Fields, certificates: CertificateReader): CertificationPath[] {
  const certificate = (from: Fields): Certificate => certificates.read(from.next(TAG.sequence).encoding);
  const pair = (from: Fields): Certificate[] =>
    from.within((sides) => [0, 1].flatMap((tag) => sides.withinOptional(certificate, contextTag(tag)) ?? []));
  return fields.list((entries) =>
    entries.within((entry) => {
      const reference = readId(entry);
      const path = entry.within((each) => ({
        signer: certificate(each),
        issuers: each.isAtEnd ? [] : each.list(pair).flat(),
      }));
      // Attributes, CRLs in either kind of collection, and ARLs.
      for (const tag of [contextTag(0), TAG.sequence, TAG.set, contextTag(1)]) entry.optional(tag);
      return { reference, ...path };
    }),
  );
}

export function readAnnotations(fields: Fields): Annotation[] {
  return fields
    .list((entries) =>
      entries.within((entry) => {
        const subject = readId(entry);
        const [general, specific] = [entry.optional(TAG.t61String), entry.optional(TAG.sequence)];
        return [
          ...(general ? [readText(general.content)] : []),
          ...(specific ? [`(${specific.content.length} bytes for another program)`] : []),
        ].map((text) => ({ subject, text }));
      }),
    )
    .flat();
}
