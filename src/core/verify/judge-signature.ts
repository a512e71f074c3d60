import { type Finding, finding, verdictOf } from '../report/findings.ts';
import type { FoundSignature } from '../formats/format.ts';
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

/** Asks trust about a signature that a format has found. */
export async function judgeSignature(
  found: FoundSignature,
  isIntact: boolean,
  trust: Trust,
  rules: SignerRules = {},
): Promise<JudgedSignature> {
  const { signer, certificates, algorithm, role, claimedTime, timestamp } = found;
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

  const stamped = timestamp && (await judgeSigningTime(timestamp, trust));
  const proof = stamped?.proof;
  const now = await trust.assessSigner(signer, certificates, rules);
  const { approval, assurance, chain, ...assessment } = proof
    ? await forgivingExpiry(now, found, proof.time, trust, rules)
    : now;
  const findings = [...assessment.findings, ...(stamped?.findings ?? [])];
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

/** A false token is a fault of the file. A true one from an authority that is not trusted just proves nothing. */
async function judgeSigningTime(
  { token, data }: NonNullable<FoundSignature['timestamp']>,
  trust: Trust,
): Promise<{ proof?: { time: Date; authority: string }; findings: Finding[] }> {
  const { judgeTimestamp } = await import('../trust/timestamp/timestamp.ts');
  const { verdict, time, authority, findings } = await judgeTimestamp(token, data, trust);
  if (verdict === 'valid' && time !== null && authority)
    return { proof: { time: new Date(time), authority: authority.name }, findings };
  if (findings.some(({ code }) => code === 'timestamp-invalid')) return { findings };
  return {
    findings: [
      finding(
        'timestamp-unproven',
        `The signature's timestamp proves no time. ${findings[0]?.message ?? ''}`,
      ),
    ],
  };
}

/** Proof of time excuses a certificate for having expired since, and for nothing else. */
async function forgivingExpiry(
  now: Assessment,
  { signer, certificates }: FoundSignature,
  provenTime: Date,
  trust: Trust,
  rules: SignerRules,
): Promise<Assessment> {
  const has = ({ findings }: Assessment, wanted: Finding['code']): boolean =>
    findings.some(({ code }) => code === wanted);
  if (!has(now, 'certificate-expired') || verdictOf(now.findings) === 'invalid' || provenTime > trust.at)
    return now;
  const then = await trust.asOf(provenTime).assessSigner(signer, certificates, rules);
  if (has(then, 'revoked-later'))
    return {
      ...now,
      findings: [...now.findings, ...then.findings.filter(({ code }) => code === 'revoked-later')],
    };
  if (has(then, 'certificate-expired')) return then;
  const excuse = finding(
    'expired-since-timestamp',
    `The certificate of ${quote(signer.name)}, or one above it, has expired. It was judged as of ${day(provenTime)}, when a trusted timestamp proves that the signature existed.`,
  );
  return { ...then, findings: [...then.findings, excuse] };
}
