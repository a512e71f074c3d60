// Anyone can write a bundle. So it gives no root, no verdict and no time: only signed things, to be checked here.
import type { InputFile } from '../files/input-file.ts';
import { type Finding, finding, worstFirst } from '../report/findings.ts';
import type { Report } from '../report/report.ts';
import { advancer, type TaskOptions, unlessCancelled } from '../base/task.ts';
import type { Trust } from '../trust/index.ts';
import { judgeTimestamp } from '../trust/timestamp/timestamp.ts';
import { type VerifyHooks, verifyInput } from './verify-input.ts';
import { minute } from '../base/text.ts';
import { parseAs, STATEMENT } from '../evidence/manifest.ts';
import { type Bundle, readEvidenceBundle } from '../evidence/read.ts';

/** When the signed file is known to have existed, or else why that is not known. */
type Existence =
  | { time: string; warnings: Finding[]; doubt?: undefined }
  | { time: null; warnings?: undefined; doubt: string };

/** Reports on the signed file in a bundle: at the caller's time, else at a trusted timestamp's, else now. */
export async function verifyBundle(
  input: InputFile,
  own: Trust,
  task: TaskOptions,
  hooks: VerifyHooks,
): Promise<Report> {
  const bundle = await readEvidenceBundle(input, advancer(input.path, 'verifying', task));
  await input.assertUnchanged();
  if ('code' in bundle) return unreadable(input.path, own, bundle);

  const { name, receivedAt } = bundle.manifest;
  const { isTimeGiven } = own;
  const trust = own.offering(bundle.offered);
  const now = isTimeGiven ? trust.asOfNow() : trust;
  const { time, warnings, doubt } = await unlessCancelled(existenceOf(bundle, now), task.signal);
  const isStamped = !isTimeGiven && time !== null;
  const report = await verifyInput(bundle.signedFile, isStamped ? trust.asOf(new Date(time)) : trust, task, {
    ...hooks,
    shownAs: name,
  });
  const basis = isTimeGiven
    ? 'the time that was given'
    : isStamped
      ? 'when it was timestamped'
      : 'when it was checked here';
  return {
    ...report,
    file: input.path,
    summary: `${report.summary} Judged from an evidence bundle, as of ${minute(report.validatedAt)}, ${basis}.`,
    findings: worstFirst([
      ...report.findings,
      ...(isTimeGiven ? [] : (warnings ?? [unproven(receivedAt, doubt)])),
    ]),
    bundle: { name, claimedReceivedAt: receivedAt, timestampedAt: time },
  };
}

/** An authority is judged now, not when it claims to have signed: a stolen or retired key can claim any time. */
async function existenceOf({ manifest, timestamps }: Bundle, now: Trust): Promise<Existence> {
  const proofs: { time: string; warnings: Finding[] }[] = [];
  const doubts: string[] = [];
  for (const { statement, token } of timestamps) {
    if (parseAs(STATEMENT, statement)?.package.sha256 !== manifest.package.sha256) {
      doubts.push('Its timestamp was made for another file.');
      continue;
    }
    const { verdict, time, findings } = await judgeTimestamp(token, statement, now);
    if (verdict === 'valid' && time !== null) proofs.push({ time, warnings: findings });
    else doubts.push(`Its timestamp is not trusted here. ${findings[0]?.message ?? ''}`);
  }
  const [earliest] = proofs.sort((a, b) => Date.parse(a.time) - Date.parse(b.time));
  return earliest ?? { time: null, doubt: doubts[0] ?? 'It has no timestamp.' };
}

function unproven(receivedAt: string, doubt: string): Finding {
  return finding(
    'bundle-time-unproven',
    `The bundle claims that the file was received on ${minute(receivedAt)}, which proves nothing, so that time was not used. ${doubt} If you know from another source when the file was received, give that time with --at.`,
  );
}

function unreadable(file: string, trust: Trust, fault: Finding): Report {
  return {
    file,
    format: null,
    verdict: 'invalid',
    summary: 'This evidence bundle cannot be read, so it proves nothing.',
    integrity: 'broken',
    approval: 'none',
    validatedAt: trust.at.toISOString(),
    content: null,
    signatures: [],
    findings: [fault],
  };
}
