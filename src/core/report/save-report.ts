import { SealbenchError } from '../base/errors.ts';
import { fileIdentity, fileOnDisk } from '../files/look-up.ts';
import { OutputFile } from '../files/output-file.ts';
import { quote } from '../base/text.ts';

/** Writes a report, but never over a file that it is about. */
export async function saveReport(
  out: string,
  bytes: Uint8Array | string,
  subjects: readonly { file: string }[],
  overwrite: boolean,
): Promise<void> {
  const identity = await fileIdentity(out);
  for (const { file } of identity === undefined ? [] : subjects) {
    if ((await fileIdentity(await fileOnDisk(file))) === identity)
      throw new SealbenchError(
        'file-failed',
        `The report would replace ${quote(file)} itself. Choose another name.`,
      );
  }
  await OutputFile.write(out, bytes, { overwrite });
}
