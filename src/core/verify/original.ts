// The likeliest mistake is to edit a report after signing it, and to upload the old signed file.
import path from 'node:path';
import { advancer, type TaskOptions, throwIfCancelled } from '../base/task.ts';
import { quote } from '../base/text.ts';
import { ContentHash } from '../crypto/content-hash.ts';
import type { InputFile } from '../files/input-file.ts';
import { mayExist } from '../files/look-up.ts';
import { formatNamed } from '../formats/index.ts';
import { finding } from '../report/findings.ts';
import type { Report } from '../report/report.ts';
import { usePath } from './open-path.ts';
import { withWarning } from './verify-input.ts';

const EXTENSION = /\.dcarcsf$/i;

/** Whether a file is what a report's file was signed from. Undefined where there is no such file to read, or no content. */
export async function compareOriginal(
  original: string,
  { file, format, content }: Pick<Report, 'file' | 'format' | 'content'>,
  task: TaskOptions = {},
): Promise<'same' | 'differs' | undefined> {
  if (!content) return undefined;
  const isCopy = format ? formatNamed(format).isSignedCopyOf : undefined;
  const compare = async (input: InputFile): Promise<'same' | 'differs'> => {
    const isSame = isCopy
      ? await usePath(file, (signed) => isCopy(signed, input), task)
      : input.size === content.size && (await sha256Of(input, task)) === content.sha256;
    return isSame ? 'same' : 'differs';
  };
  return usePath(original, compare, task).catch(() => {
    throwIfCancelled(task.signal);
    return undefined;
  });
}

async function sha256Of(input: InputFile, task: TaskOptions): Promise<string> {
  const advance = advancer(input.path, 'verifying', task);
  const hash = await ContentHash.open(['sha256'], input.size);
  try {
    for await (const chunk of input.whole(advance)) await hash.update(chunk);
    return (await hash.digests())[0].toString('hex');
  } finally {
    hash.close();
  }
}

/** Adds a warning where X lies beside an intact X.dcarcsf with other bytes. */
export async function withOriginalCompared(report: Report, { signal }: TaskOptions): Promise<Report> {
  const original = report.file.replace(EXTENSION, '');
  if (original === report.file || report.integrity !== 'intact' || !mayExist(original, report.file))
    return report;
  if ((await compareOriginal(original, report, { signal })) !== 'differs') return report;
  return withWarning(
    report,
    finding(
      'original-differs',
      `${quote(path.basename(original))}, beside this file, is not what was signed. If it was edited since, it must be signed again.`,
    ),
  );
}
