import * as asn1js from 'asn1js';
import { createHash, hashByOid } from '../../crypto/hashes.ts';
import { asBuffer, childrenOf, octetsOf, parseAsn1, tagOf, timeOf, unsignedOf } from '../../asn1/asn1.ts';
import { membersOf } from '../../asn1/members.ts';
import type { Certificate } from '../../x509/certificate.ts';
import { readSignedData } from '../../x509/cms.ts';
import { Extensions } from '../../x509/extensions.ts';
import { readAlgorithm } from '../../x509/public-key.ts';
import { checkSigned } from '../../x509/signature.ts';

const TST_INFO = '1.2.840.113549.1.9.16.1.4';

/** The data itself, or its digest by the token's own hash. */
export type Stamped = Uint8Array | { digest: Uint8Array };

export interface TimestampToken {
  time: Date;
  nonce: bigint | undefined;
  /** Every hash that the token rests on. */
  hashes: (string | undefined)[];
  certificates: Certificate[];
  stamps(data: Stamped): boolean;
  /** Whether its key signed the token as it stands. */
  isSignedBy(certificate: Certificate): boolean;
  names(certificate: Certificate): boolean;
}

/** The token in an authority's reply. Undefined for a refusal, and for what is no reply. */
export function grantedToken(reply: Uint8Array): Buffer | undefined {
  try {
    const [status, token] = membersOf(asBuffer(reply));
    return unsignedOf(childrenOf(status && parseAsn1(status))[0]) <= 1n ? token : undefined;
  } catch {
    return undefined;
  }
}

/** RFC 3161 section 2.4.2. Undefined for what is not a token. */
export function readTimestampToken(der: Uint8Array): TimestampToken | undefined {
  try {
    const { contentType, content, certificates, signers } = readSignedData(der);
    const [signer, ...others] = signers;
    const [version, , imprint, , time, ...optional] = childrenOf(parseAsn1(content));
    const extensions = new Extensions(optional.find((field) => tagOf(field) === 1));
    if (
      contentType !== TST_INFO ||
      !signer ||
      others.length > 0 ||
      unsignedOf(version) !== 1n ||
      extensions.unknownCritical([]) !== undefined
    )
      return undefined;

    const [algorithm, digestNode] = childrenOf(imprint);
    const [hash, digest] = [hashByOid(readAlgorithm(algorithm).oid), octetsOf(digestNode)];
    const nonce = optional.find((field) => field instanceof asn1js.Integer);
    const { isBoundTo } = signer;
    if (!isBoundTo) return undefined;
    return {
      time: timeOf(time),
      nonce: nonce && unsignedOf(nonce),
      hashes: [hash, signer.hash, signer.signed.scheme?.hash],
      certificates,
      stamps: (data) =>
        hash !== undefined &&
        digest.equals('digest' in data ? data.digest : createHash(hash).update(data).digest()),
      names: (certificate) => signer.isNamed(certificate) && isBoundTo(certificate),
      isSignedBy: (certificate) =>
        signer.coversContent && checkSigned(signer.signed, certificate.key) === 'good',
    };
  } catch {
    return undefined;
  }
}
