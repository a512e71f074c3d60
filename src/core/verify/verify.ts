import { type SealbenchError, toSealbenchError } from '../base/errors.ts';
import type { InputFile } from '../files/input-file.ts';
import type { Report } from '../report/report.ts';
import { isBundle } from '../evidence/recognize.ts';
import { type TaskOptions, throwIfCancelled, unlessCancelled } from '../base/task.ts';
import { Trust } from '../trust/index.ts';
import type { TrustOptions } from '../trust/options.ts';
import { inspectAhead } from './inspect-ahead.ts';
import { filesIn, usePath } from './open-path.ts';
import { withOriginalCompared } from './original.ts';
import { judge, type VerifyHooks, verifyInput, withWarning } from './verify-input.ts';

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
  return verifyInPlace(file, await Trust.load(options), options);
}

/**
 * Reports on files, and on all that is in folders and ZIP files of signed files, reading trust material once.
 *
 * @example
 * for await (const { file, report } of verifyAll(['inbox'])) console.log(file, report?.verdict);
 */
export async function* verifyAll(
  paths: readonly string[],
  options: VerifyOptions = {},
): AsyncGenerator<Outcome> {
  const trust = await Trust.load(options);
  for await (const outcome of verifyEach(paths, trust, options)) {
    if (outcome.report?.verdict === 'unsigned') yield* orItsMembers(outcome, trust, options);
    else yield outcome;
  }
}

/** One outcome for each file, in order. */
export async function* verifyEach(
  paths: readonly string[],
  trust: Trust,
  task: TaskOptions,
): AsyncGenerator<Outcome> {
  for await (const { file, inspected, error } of inspectAhead(paths, task)) {
    const report = async (): Promise<Report> =>
      inspected
        ? withOriginalCompared(
            await unlessCancelled(judge(file, inspected, trust.forOneFile()), task.signal),
            task,
          )
        : verifyInPlace(file, trust, task);
    const outcome = error ? { file, error } : await outcomeOf(file, report());
    throwIfCancelled(task.signal);
    yield outcome;
  }
}

async function* orItsMembers(unsigned: Outcome, trust: Trust, task: TaskOptions): AsyncGenerator<Outcome> {
  const { file } = unsigned;
  const members = await filesIn(file, task.signal).catch(toSealbenchError);
  throwIfCancelled(task.signal);
  if (!Array.isArray(members)) yield { file, error: members };
  else if (members[0] === file) yield unsigned;
  else yield* verifyEach(members, trust, task);
}

/** For a file that lies where its user keeps it, and so perhaps beside its original. */
export async function verifyInPlace(
  file: string,
  trust: Trust,
  task: TaskOptions,
  hooks?: VerifyHooks,
): Promise<Report> {
  return withOriginalCompared(await verifyFile(file, trust, task, hooks), task);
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
  return usePath(
    file,
    async (input, warning) => withWarning(await verifyOpened(input, trust, task, hooks), warning),
    { shownAs: hooks.shownAs, signal: task.signal },
  );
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
