import { type Finding, finding, verdictOf } from '../report/findings.ts';
import type { CarriedEvidence, FoundSignature } from '../formats/format.ts';
import { claimsPractice } from '../trust/store/practice-identity.ts';
import type { SignatureReport } from '../report/report.ts';
import type { SignerRules } from '../report/signer-rules.ts';
import { day, quote } from '../base/text.ts';
import { NOT_APPROVED } from '../trust/approval.ts';
import type { Assessment } from '../trust/assessment.ts';
import type { Trust } from '../trust/index.ts';
import type { Certificate } from '../x509/certificate.ts';

interface JudgedSignature {
  signature: SignatureReport;
  findings: Finding[];
  chain: Certificate[];
}

interface Judging {
  trust: Trust;
  rules?: SignerRules;
  /** What the file carries, which `trust` has been offered. */
  evidence?: CarriedEvidence;
}

/** Asks trust about a signature that a format has found. */
export async function judgeSignature(
  found: FoundSignature,
  isIntact: boolean,
  judging: Judging,
): Promise<JudgedSignature> {
  const { trust, rules = {}, evidence } = judging;
  const { signer, certificates, algorithm, role, claimedTime, timestamp, laterTimestamps = [] } = found;
  const known = {
    ...signer.summary(),
    practice: claimsPractice(signer),
    algorithm,
    ...(role !== undefined && { role }),
    ...(claimedTime && { claimedTime: claimedTime.toISOString() }),
  };
  // The certificate of a signature that does not hold is beside the point, and must send us nowhere.
  if (!isIntact)
    return {
      signature: { ...known, verdict: 'invalid', ...NOT_APPROVED, chain: [] },
      findings: [],
      chain: [],
    };

  const timestamps = [...(timestamp ? [timestamp] : []), ...laterTimestamps];
  const stamped =
    timestamps.length > 0
      ? await (await import('./signing-time.ts')).judgeSigningTime(timestamps, trust, evidence)
      : undefined;
  const proof = stamped?.proof;
  const now = await trust.assessSigner(signer, certificates, rules);
  const { approval, assurance, chain, ...assessment } = proof
    ? await forgivingAge(now, found, proof.time, judging)
    : now;
  const findings = [...(found.findings ?? []), ...assessment.findings, ...(stamped?.findings ?? [])];
  return {
    signature: {
      ...known,
      ...(proof && { provenTime: proof.time.toISOString(), timestampAuthority: proof.authority }),
      verdict: verdictOf(findings),
      approval,
      assurance,
      chain: chain.map((issuer) => issuer.summary()),
    },
    findings,
    chain,
  };
}

/**
 * Proof of time excuses a certificate for having expired since. Where the file carries evidence, it also lets that
 * stand for revocation data that cannot be had now. It excuses nothing else.
 */
async function forgivingAge(
  now: Assessment,
  { signer, certificates }: FoundSignature,
  provenTime: Date,
  { trust, rules = {}, evidence }: Judging,
): Promise<Assessment> {
  const has = ({ findings }: Assessment, wanted: Finding['code']): boolean =>
    findings.some(({ code }) => code === wanted);
  const isExpired = has(now, 'certificate-expired');
  const isAged = isExpired || (evidence && has(now, 'revocation-unknown'));
  if (!isAged || verdictOf(now.findings) === 'invalid' || provenTime > trust.at) return now;
  const then = await trust.asOf(provenTime).assessSigner(signer, certificates, rules);
  if (has(then, 'revoked-later'))
    return {
      ...now,
      findings: [...now.findings, ...then.findings.filter(({ code }) => code === 'revoked-later')],
    };
  if (has(then, 'certificate-expired')) return then;
  if (!isExpired && verdictOf(then.findings) === 'indeterminate') return now;
  const judged = `It was judged as of ${day(provenTime)}, when a trusted timestamp proves that the signature existed.`;
  const excuse = isExpired
    ? finding(
        'expired-since-timestamp',
        `The certificate of ${quote(signer.name)}, or one above it, has expired. ${judged}`,
      )
    : finding(
        'revocation-as-of-timestamp',
        `No current revocation data was found for the certificate of ${quote(signer.name)}. ${judged}`,
      );
  return { ...then, findings: [...then.findings, excuse] };
}
