import { type SealbenchError, toSealbenchError } from '../base/errors.ts';
import { InputFile } from '../files/input-file.ts';
import { openAhead } from '../files/open-ahead.ts';
import { finding, verdictOf, worstFirst } from '../report/findings.ts';
import type { FoundSignature, Inspection, InspectOptions } from '../formats/format.ts';
import { formatOf } from '../formats/index.ts';
import { judgeSignature } from './judge-signature.ts';
import type { Covered, FormatName, Report } from '../report/report.ts';
import { isBundle } from '../evidence/recognize.ts';
import { summarize } from '../report/summary.ts';
import { advancer, type TaskOptions, throwIfCancelled, unlessCancelled } from '../base/task.ts';
import { Trust } from '../trust/index.ts';
import type { TrustOptions } from '../trust/options.ts';
import type { Certificate } from '../x509/certificate.ts';

export interface VerifyOptions extends TrustOptions, TaskOptions {}

/** What became of one file of a batch. */
export type Outcome =
  | { file: string; report: Report; error?: undefined }
  | { file: string; report?: undefined; error: SealbenchError };

/** Reports on one file. Throws only where it cannot be read: a bad signature is a verdict. */
export async function verify(file: string, options: VerifyOptions = {}): Promise<Report> {
  return verifyFile(file, await Trust.load(options), options);
}

/** Reports on files, and on all that is in folders, reading trust material once. */
export async function* verifyAll(
  paths: readonly string[],
  options: VerifyOptions = {},
): AsyncGenerator<Outcome> {
  const trust = await Trust.load(options);
  for await (const { file, input, error } of openAhead(paths)) {
    const outcome = error ? { file, error } : await outcomeOf(file, verifyOpened(input, trust, options));
    throwIfCancelled(options.signal);
    yield outcome;
  }
}

export function outcomeOf(file: string, work: Promise<Report>): Promise<Outcome> {
  return work.then(
    (report) => ({ file, report }),
    (error: unknown) => ({ file, error: toSealbenchError(error) }),
  );
}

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

export function verifyFile(
  file: string,
  trust: Trust,
  task: TaskOptions,
  hooks: VerifyHooks = {},
): Promise<Report> {
  return InputFile.use(file, (input) => verifyOpened(input, trust, task, hooks), hooks.shownAs);
}

async function verifyOpened(
  input: InputFile,
  trust: Trust,
  task: TaskOptions,
  hooks: VerifyHooks = {},
): Promise<Report> {
  return (await isBundle(input))
    ? (await import('./bundle.ts')).verifyBundle(input, trust, task, hooks)
    : verifyInput(input, trust, task, hooks);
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
  return unlessCancelled(judge(shownAs, format?.name ?? null, inspection, trust, onSignature), task.signal);
}

async function judge(
  file: string,
  format: FormatName | null,
  inspection: Inspection,
  trust: Trust,
  onSignature: VerifyHooks['onSignature'],
): Promise<Report> {
  const judged = await Promise.all(
    inspection.signatures.map(async (found, index) => {
      const result = await judgeSignature(found, inspection.intact, trust);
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
    format,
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
  return { ...report, summary: summarize(report) };
}
