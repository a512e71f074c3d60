import { type SealbenchError, toSealbenchError } from '../base/errors.ts';
import { InputFile } from '../files/input-file.ts';
import { openAhead } from '../files/open-ahead.ts';
import type { Report } from '../report/report.ts';
import { isBundle } from '../evidence/recognize.ts';
import { type TaskOptions, throwIfCancelled } from '../base/task.ts';
import { Trust } from '../trust/index.ts';
import type { TrustOptions } from '../trust/options.ts';
import { type VerifyHooks, verifyInput } from './verify-input.ts';

export type { VerifyHooks };

/**
 * Whom to trust, and how to follow or cancel the work.
 *
 * @example
 * const options: VerifyOptions = { offline: true, signal: AbortSignal.timeout(60_000) };
 */
export interface VerifyOptions extends TrustOptions, TaskOptions {}

/**
 * What became of one file of a batch.
 *
 * @example
 * const describe = (outcome: Outcome) => (outcome.error ? outcome.error.message : outcome.report.summary);
 */
export type Outcome =
  | { file: string; report: Report; error?: undefined }
  | { file: string; report?: undefined; error: SealbenchError };

/**
 * Reports on one file. Throws only where it cannot be read: a bad signature is a verdict.
 *
 * @example
 * const { verdict } = await verify('report.xml.dcarcsf', { require: ['eca', 'dod'] });
 */
export async function verify(file: string, options: VerifyOptions = {}): Promise<Report> {
  return verifyFile(file, await Trust.load(options), options);
}

/**
 * Reports on files, and on all that is in folders, reading trust material once.
 *
 * @example
 * for await (const { file, report } of verifyAll(['inbox'])) console.log(file, report?.verdict);
 */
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
    ? (await import('./bundle.ts')).verifyBundle(input, trust.forOneFile(), task, hooks)
    : verifyInput(input, trust.forOneFile(), task, hooks);
}
