import { type Finding, finding } from '../../report/findings.ts';
import { hashByOid } from '../../crypto/hashes.ts';
import type { Detail } from '../../report/report.ts';
import { contentOf, parseAsn1, timeOf } from '../../asn1/asn1.ts';
import { TAG } from '../../asn1/tags.ts';
import { decodeString } from '../../x509/name.ts';
import { outlineOf } from '../../x509/outline.ts';
import { describeScheme } from '../../x509/signature.ts';
import { type Attribute, attributeValues, CMS, type SignerInfo } from '../../x509/signer-info.ts';
import { checkOfSigner, type SignerCheck } from '../common/cms-check.ts';
import { Fault } from '../common/fault.ts';
import type { CertificateReader } from '../common/signatures.ts';
import type { FoundSignature } from '../format.ts';
import { COMMENT, dataOf, readPayload } from './payload.ts';

/** One signer of one pair, while the image passes. */
export interface Seal extends SignerCheck {
  found: FoundSignature;
  /** With `signedBy` for the signature at this place. */
  comments(place: number): Detail[];
}

/** Undefined where the pair holds something other than a CMS signature. */
export function sealsOf(opening: Buffer, closing: Buffer, reader: CertificateReader): Seal[] | undefined {
  const [introduction, signatures] = [readPayload(opening), readPayload(closing)];
  if (!introduction || !signatures) return undefined;
  if (introduction.signers.length > 0 || signatures.signers.length === 0)
    throw new Fault(
      'dsig-order',
      'An introductory dSIG chunk has signers, or a terminating one has none (dSIG 7.1.4)',
    );
  // The other choices are tagged, and are attribute certificates and the like (RFC 5652 section 10.2.2).
  const certificates = signatures.certificates
    .filter(([tag]) => tag === TAG.sequence)
    .map((der) => reader.read(der));
  const announced = introduction.digestAlgorithms.map(hashByOid);
  return signatures.signers.map((info) => {
    if (!announced.some((hash) => hash === info.hash))
      throw new Fault(
        'signature-structure',
        'A signer uses a digest that the introductory chunk does not announce (dSIG 7.1.4)',
      );
    const signer = certificates.find((each) => info.isNamed(each) && (info.isBoundTo?.(each) ?? true));
    if (!signer)
      throw new Fault('signer-mismatch', 'The certificate that a signature names did not come with it');
    const [token] = attributeValues(info.unsignedAttributes, CMS.timestampToken);
    return {
      found: {
        signer,
        certificates,
        algorithm: describeScheme(info.scheme),
        claimedTime: signingTime(info),
        timestamp: token && { token, data: info.value },
        asText: () => outlineOf(dataOf(closing)),
      },
      comments: (place) => [
        ...commentsIn(info.signedAttributes, [place]),
        ...commentsIn(info.unsignedAttributes, []),
      ],
      ...checkOfSigner(info, signer, 'dSIG 7.2.2'),
    };
  });
}

function signingTime(info: SignerInfo): Date | undefined {
  try {
    const time = info.attribute(CMS.signingTime);
    return time && timeOf(time);
  } catch {
    throw new Fault(
      'signature-structure',
      'The time of signing is malformed or repeated (RFC 5652 section 11.3)',
    );
  }
}

/** Where a comment stands says whether it is signed, whichever of the two kinds it calls itself. */
function commentsIn(attributes: readonly Attribute[], signedBy: number[]): Detail[] {
  return Object.values(COMMENT)
    .flatMap((oid) => attributeValues(attributes, oid))
    .map((value) => ({
      label: 'Comment',
      value: decodeString(value[0], contentOf(parseAsn1(value))) ?? '(not text)',
      signedBy,
    }));
}

export const UNSIGNED_COMMENT: Finding = finding(
  'comment-not-covered',
  'The image carries a comment that is not signed. Anyone could have written or changed it.',
);
