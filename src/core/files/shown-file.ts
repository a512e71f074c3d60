import { stat } from 'node:fs/promises';
import path from 'node:path';
import { SealbenchError } from '../base/errors.ts';
import { onDisk } from './file-error.ts';
import { InputFile } from './input-file.ts';
import { fileOnDisk } from './look-up.ts';
import { quote } from '../base/text.ts';

/** A file, and its state when the user saw it. */
export interface ShownFile {
  path: string;
  stamp: string;
}

/** With the time of the last change, which a program cannot set back as it can the time of writing. */
export async function stampOf(input: InputFile): Promise<string> {
  // The first read of a file that is only in the cloud fetches it, which counts as a change.
  await input.read(0, 1);
  return stampWithoutReading(input);
}

async function stampWithoutReading(input: InputFile): Promise<string> {
  const { ctimeMs } = await onDisk('read', input.path, () => stat(input.path));
  return `${input.stamp}:${ctimeMs}`;
}

/** Opens the file, unless it is no longer what was shown. */
export function useAsShown<T>(file: ShownFile, use: (input: InputFile) => T | Promise<T>): Promise<T> {
  return InputFile.use(file.path, async (input) => {
    if ((await stampWithoutReading(input)) === file.stamp) return use(input);
    throw new SealbenchError(
      'file-changed',
      `${quote(path.basename(file.path))} has changed since it was shown. Look at it again before you go on.`,
    );
  });
}

/** A file inside a ZIP file has the stamp of that. */
export async function assertAsShown(file: ShownFile): Promise<void> {
  return useAsShown({ ...file, path: await fileOnDisk(file.path) }, () => undefined);
}
