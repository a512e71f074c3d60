import { advancer, type TaskOptions, throwIfCancelled, unlessCancelled } from '../base/task.ts';
import type { InputFile } from '../files/input-file.ts';
import type { FoundSignature, InspectOptions } from '../formats/format.ts';
import { formatNamed } from '../formats/index.ts';
import { type Finding, verdictOf, worstFirst } from '../report/findings.ts';
import type { Covered, Report } from '../report/report.ts';
import { summarize } from '../report/summary.ts';
import type { Trust } from '../trust/index.ts';
import type { Certificate } from '../x509/certificate.ts';
import { type Inspected, inspectInput } from './inspect-input.ts';
import { judgeSignature } from './judge-signature.ts';

export interface VerifyHooks extends Omit<InspectOptions, 'advance'> {
  /** The name to report, where the file still has a temporary one. */
  shownAs?: string;
  /** Receives each signature as it was found, with its place in the report and the signer's issuers. */
  onSignature?: (index: number, found: FoundSignature, chain: readonly Certificate[]) => void;
}

/** For a file that is already open, or is part of another. */
export async function verifyInput(
  input: InputFile,
  trust: Trust,
  task: TaskOptions,
  { shownAs = input.path, onContent, document, onSignature }: VerifyHooks = {},
): Promise<Report> {
  throwIfCancelled(task.signal);
  const advance = advancer(shownAs, 'verifying', task);
  const inspection = await inspectInput(input, { advance, onContent, document });
  return unlessCancelled(judge(shownAs, inspection, trust, onSignature), task.signal);
}

/** For a finding that leaves the verdict as it is. */
export function withWarning(report: Report, warning: Finding | undefined): Report {
  return warning ? { ...report, findings: worstFirst([...report.findings, warning]) } : report;
}

export async function judge(
  file: string,
  inspection: Inspected,
  trust: Trust,
  onSignature?: VerifyHooks['onSignature'],
): Promise<Report> {
  const format = inspection.format === null ? undefined : formatNamed(inspection.format);
  const { evidence, intact } = inspection;
  const judging = {
    trust: evidence && intact ? trust.offering(evidence) : trust,
    rules: format?.signerRules,
    evidence,
  };
  const judged = await Promise.all(
    inspection.signatures.map(async (found, index) => {
      const result = await judgeSignature(found, intact, judging);
      onSignature?.(index, found, result.chain);
      return result;
    }),
  );
  const signatures = judged.map(({ signature }) => signature);
  const findings = worstFirst([...inspection.findings, ...judged.flatMap((signature) => signature.findings)]);
  const verdict = verdictOf(findings);
  const isUnchecked =
    verdict === 'indeterminate' &&
    signatures.length === 0 &&
    findings.some(({ code }) => code === 'signature-unchecked');
  const isAbsent = verdict === 'unsigned' || isUnchecked;
  const approvals = new Set(signatures.map(({ approval }) => approval));
  const { documents, details } = inspection;
  const covered = <T extends Covered>(part: T): T => (inspection.intact ? part : { ...part, signedBy: [] });
  const report: Omit<Report, 'summary'> = {
    file,
    format: format?.name ?? null,
    // Whatever the findings say, nothing passes that was not found intact.
    verdict: intact || isAbsent ? verdict : 'invalid',
    integrity: intact ? 'intact' : isAbsent ? 'absent' : 'broken',
    approval: approvals.has('none') ? 'none' : (signatures[0]?.approval ?? 'none'),
    validatedAt: trust.at.toISOString(),
    content: inspection.content,
    ...(documents && { documents: documents.map(covered) }),
    ...(details && { details: details.map(covered) }),
    signatures,
    findings,
  };
  return { ...report, summary: summarize(report, format?.detailsAreContent) };
}
