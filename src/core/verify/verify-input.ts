import { advancer, type TaskOptions, throwIfCancelled, unlessCancelled } from '../base/task.ts';
import type { InputFile } from '../files/input-file.ts';
import type { Format, FoundSignature, Inspection, InspectOptions } from '../formats/format.ts';
import { formatOf } from '../formats/index.ts';
import { finding, verdictOf, worstFirst } from '../report/findings.ts';
import type { Covered, Report } from '../report/report.ts';
import { summarize } from '../report/summary.ts';
import type { Trust } from '../trust/index.ts';
import type { Certificate } from '../x509/certificate.ts';
import { judgeSignature } from './judge-signature.ts';

const UNSIGNED: Inspection = {
  intact: false,
  content: null,
  signatures: [],
  findings: [
    finding(
      'no-signature',
      'The file carries no signature that Sealbench knows. If it should, ask the sender for the .dcarcsf file.',
    ),
  ],
};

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
  const format = await formatOf(input);
  const advance = advancer(shownAs, 'verifying', task);
  const inspection = (await format?.inspect(input, { advance, onContent, document })) ?? UNSIGNED;
  await input.assertUnchanged();
  return unlessCancelled(judge(shownAs, format, inspection, trust, onSignature), task.signal);
}

async function judge(
  file: string,
  format: Format | undefined,
  inspection: Inspection,
  trust: Trust,
  onSignature: VerifyHooks['onSignature'],
): Promise<Report> {
  const judged = await Promise.all(
    inspection.signatures.map(async (found, index) => {
      const result = await judgeSignature(found, inspection.intact, trust, format?.signerRules);
      onSignature?.(index, found, result.chain);
      return result;
    }),
  );
  const signatures = judged.map(({ signature }) => signature);
  const findings = worstFirst([...inspection.findings, ...judged.flatMap((signature) => signature.findings)]);
  const verdict = verdictOf(findings);
  const approvals = new Set(signatures.map(({ approval }) => approval));
  const { documents, details } = inspection;
  const covered = <T extends Covered>(part: T): T => (inspection.intact ? part : { ...part, signedBy: [] });
  const report: Omit<Report, 'summary'> = {
    file,
    format: format?.name ?? null,
    // Whatever the findings say, nothing passes that was not found intact.
    verdict: inspection.intact || verdict === 'unsigned' ? verdict : 'invalid',
    integrity: inspection.intact ? 'intact' : verdict === 'unsigned' ? 'absent' : 'broken',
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
