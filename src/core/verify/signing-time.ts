import { quote } from '../base/text.ts';
import type { CarriedEvidence, FoundTimestamp } from '../formats/format.ts';
import { type Finding, finding, type FindingCode } from '../report/findings.ts';
import type { Trust } from '../trust/index.ts';
import { judgeTimestamp, type TimestampReport } from '../trust/timestamp/timestamp.ts';

interface Proof {
  time: Date;
  authority: string;
}

/**
 * The earliest time that a signature's timestamps prove, each of which covers those before it. A false token is a
 * fault of the file. A true one from an authority that is not trusted just proves nothing.
 */
export async function judgeSigningTime(
  timestamps: readonly FoundTimestamp[],
  trust: Trust,
  evidence: CarriedEvidence | undefined,
): Promise<{ proof?: Proof; findings: Finding[] }> {
  let proof: Proof | undefined;
  const findings: Finding[] = [];
  for (const timestamp of [...timestamps].reverse()) {
    const report = await judgeAged(timestamp, trust, evidence, proof?.time);
    const { verdict, time, authority } = report;
    const isProof = verdict === 'valid' && time !== null && authority;
    if (isProof && !(proof && proof.time < new Date(time)))
      proof = { time: new Date(time), authority: authority.name };
    if (isProof || has(report, 'timestamp-invalid')) findings.push(...report.findings);
    else
      findings.push(
        finding(
          'timestamp-unproven',
          `The signature's timestamp proves no time. ${report.findings[0]?.message ?? ''}`,
        ),
      );
  }
  return { proof, findings };
}

/**
 * An authority that has expired is judged as of a later timestamp that covers its token. One that is in date, and of
 * which nothing current is known, is judged by the file's evidence as of its own token.
 */
async function judgeAged(
  { token, data }: FoundTimestamp,
  trust: Trust,
  evidence: CarriedEvidence | undefined,
  coveredAt: Date | undefined,
): Promise<TimestampReport> {
  const judgeAt = (at: Date): Promise<TimestampReport> =>
    judgeTimestamp(token, data, trust.asOf(at), { evidence });
  const isRevoked = (report: TimestampReport): boolean =>
    report.verdict === 'invalid' || has(report, 'revoked-later');
  const now = await judgeTimestamp(token, data, trust, { evidence });
  if (now.verdict !== 'indeterminate' || now.time === null || isRevoked(now)) return now;

  const inDate = coveredAt && coveredAt < trust.at ? await judgeAt(coveredAt) : now;
  if (isRevoked(inDate) || has(inDate, 'certificate-expired')) return now;
  if (inDate.verdict === 'valid') return inDate;
  const then = evidence && has(inDate, 'revocation-unknown') ? await judgeAt(new Date(now.time)) : now;
  if (then.verdict !== 'valid' || isRevoked(then)) return now;
  const caveat = finding(
    'revocation-as-of-timestamp',
    `No current revocation data was found for the timestamp authority ${quote(now.authority?.name ?? '')}. It was judged as of its own timestamp.`,
  );
  return { ...then, findings: [...then.findings, caveat] };
}

function has({ findings }: TimestampReport, wanted: FindingCode): boolean {
  return findings.some(({ code }) => code === wanted);
}
