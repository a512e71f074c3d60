import type { CarriedEvidence } from '../formats/format.ts';
import type { SignerRules } from '../report/signer-rules.ts';
import type { Trust } from '../trust/index.ts';
import { readTimestampToken } from '../trust/timestamp/token.ts';
import type { Certificate } from '../x509/certificate.ts';

/** All that judging a signer and the authority of their timestamp relies on now, for the signed file to carry. */
export async function evidenceFor(
  [signer, ...chain]: readonly [Certificate, ...Certificate[]],
  der: Uint8Array,
  trust: Trust,
  rules: SignerRules | undefined,
): Promise<CarriedEvidence> {
  const assessments = [await trust.assessSigner(signer, chain, rules)];
  const token = readTimestampToken(der);
  const authority = token?.certificates.find((certificate) => token.names(certificate));
  if (token && authority)
    assessments.push(await trust.asOf(token.time, []).assessCertificate(authority, token.certificates));
  const all = (kind: keyof CarriedEvidence): Uint8Array[] =>
    assessments.flatMap(({ evidence }) => evidence[kind]);
  return { certificates: all('certificates'), crls: all('crls'), ocspResponses: all('ocspResponses') };
}
