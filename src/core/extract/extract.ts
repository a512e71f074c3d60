import path from 'node:path';
import { SealbenchError } from '../base/errors.ts';
import { piecesToSave } from './plan.ts';
import { InputFile } from '../files/input-file.ts';
import { copyMarkOfTheWeb } from '../files/mark-of-the-web.ts';
import { inFolder } from '../files/folders.ts';
import { assertFree, fileIdentity, fileOnDisk } from '../files/look-up.ts';
import { OutputFile } from '../files/output-file.ts';
import type { Report } from '../report/report.ts';
import { throwIfCancelled } from '../base/task.ts';
import { quote } from '../base/text.ts';
import { Trust } from '../trust/index.ts';
import { verifyFile, type VerifyHooks, type VerifyOptions } from '../verify/verify.ts';

/** For content whose stored name is missing or would lead out of the folder. */
export const FALLBACK_NAME = 'content.bin';
const MAX_NAME_LENGTH = 255;

/**
 * Where to write, which document, and whether to write what is not intact.
 *
 * @example
 * const options: ExtractOptions = { out: 'extracted', document: 0, overwrite: true };
 */
export interface ExtractOptions extends VerifyOptions {
  /** The folder to write to. Default: the current one. */
  out?: string;
  overwrite?: boolean;
  /** Also write content that is not intact, or that no signature covers. */
  allowBroken?: boolean;
  /** The place in the report's `documents` of the only one to write. */
  document?: number;
}

type SaveOptions = ExtractOptions & Pick<VerifyHooks, 'shownAs'>;

/**
 * What was written, and the report on the file that it came from.
 *
 * @example
 * const { output, outputs = [output] }: Extracted = await extract('record.veo');
 */
export interface Extracted {
  /** The file that was written; of several, the main one. */
  output: string;
  /** All of them, where there are several. */
  outputs?: string[];
  report: Report;
}

/**
 * Writes a signed file's content under its stored name, or each of its signed documents under its own.
 *
 * @example
 * const { output, report } = await extract('report.xml.dcarcsf', { out: 'extracted' });
 */
export function extract(file: string, options: ExtractOptions = {}): Promise<Extracted> {
  const folder = options.out ?? '.';
  return inFolder(folder, () =>
    save(file, path.join(folder, FALLBACK_NAME), namerIn(folder), options, options.document ?? 'all'),
  );
}

/** Writes one document: the main one, unless the options name another. */
export function extractTo(
  file: string,
  near: string,
  destinationOf: (name: string) => string,
  options: SaveOptions,
): Promise<Extracted> {
  return save(file, near, destinationOf, options, options.document);
}

/** Numbers the documents that share a name, in any case. */
function namerIn(folder: string): (name: string) => string {
  const taken = new Set<string>();
  const tries = new Map<string, number>();
  const fold = (name: string): string => name.normalize().toLowerCase();
  return (name) => {
    const first = fitted(name, '');
    let candidate = first;
    while (taken.has(fold(candidate))) {
      const number = (tries.get(fold(first)) ?? 1) + 1;
      tries.set(fold(first), number);
      candidate = fitted(name, ` (${number})`);
    }
    taken.add(fold(candidate));
    return path.join(folder, candidate);
  };
}

/** NTFS counts a name's characters and Linux its bytes, so a legal name may have to lose the end of its stem. */
function fitted(name: string, suffix: string): string {
  const lengthOf = (text: string): number =>
    process.platform === 'linux' ? Buffer.byteLength(text) : text.length;
  const extension = /\.[^.]{1,16}$/u.exec(name)?.[0] ?? '';
  const stem = Array.from(name.slice(0, name.length - extension.length));
  while (lengthOf(stem.join('') + suffix + extension) > MAX_NAME_LENGTH) stem.pop();
  return stem.join('') + suffix + extension;
}

/** Verifies and writes in one pass, so that the bytes which are saved are the bytes which were checked. */
async function save(
  file: string,
  near: string,
  destinationOf: (name: string) => string,
  options: SaveOptions,
  document: VerifyHooks['document'],
): Promise<Extracted> {
  const { shownAs, overwrite = false, allowBroken = false } = options;
  const trust = await Trust.load(options);
  return OutputFile.use(near, async (received) => {
    const report = await verifyFile(file, trust, options, {
      shownAs,
      document,
      onContent: (chunk) => received.write(chunk),
    });
    const { pieces, isWhole } = piecesToSave(shownAs ?? file, report, document, allowBroken);
    const jobs = pieces.map((piece) => ({ ...piece, output: destinationOf(piece.name ?? FALLBACK_NAME) }));
    for (const { output } of jobs) await checkOutput(file, output, overwrite);

    // None gets its name until all are written, so that a full disk or Ctrl-C leaves no part of the set.
    const saveFrom = async (index: number): Promise<void> => {
      throwIfCancelled(options.signal);
      const job = jobs[index];
      if (!job) return;
      const finish = async (temporary: OutputFile): Promise<void> => {
        if (!isWhole) await copyRange(received.temporaryPath, job.start, job.start + job.size, temporary);
        await temporary.flush();
        await copyMarkOfTheWeb(file, temporary.temporaryPath);
        await saveFrom(index + 1);
        await temporary.commit(job.output, overwrite);
      };
      await (isWhole ? finish(received) : OutputFile.use(job.output, finish));
    };
    await saveFrom(0);
    const outputs = jobs.map(({ output }) => output);
    const main = jobs.find(({ sha256 }) => sha256 === report.content?.sha256) ?? jobs[0];
    return { output: main?.output ?? '', ...(outputs.length > 1 && { outputs }), report };
  });
}

function copyRange(file: string, start: number, end: number, output: OutputFile): Promise<void> {
  return InputFile.use(file, (input) => output.writeAll(input.chunks(start, end)));
}

async function checkOutput(file: string, output: string, overwrite: boolean): Promise<void> {
  if ((await fileIdentity(output)) === (await fileIdentity(await fileOnDisk(file)))) {
    throw new SealbenchError(
      'file-failed',
      `The content would replace the signed file ${quote(file)} itself. Choose another folder.`,
    );
  }
  if (!overwrite) await assertFree(output);
}
