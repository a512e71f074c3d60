// Opens what a path names, be it a file on the disk or one inside a ZIP file of signed files.
import path from 'node:path';
import { InputFile } from '../files/input-file.ts';
import { fileOnDisk } from '../files/look-up.ts';
import type { Finding } from '../report/findings.ts';

export interface Opening {
  shownAs?: string;
  signal?: AbortSignal;
}

/** As `InputFile.use`. For a file in a ZIP file, `use` is also given any warning about the rest of that. */
export async function usePath<T>(
  file: string,
  use: (input: InputFile, warning?: Finding) => T | Promise<T>,
  { shownAs = file, signal }: Opening = {},
): Promise<T> {
  const opened = await InputFile.open(file, shownAs).catch((error: unknown) => ({ error }));
  if (opened instanceof InputFile) return opened.closingAfter(use);
  const outer = await fileOnDisk(file);
  if (outer === file) throw opened.error;
  const [{ zipFolderOf }, { useMember }] = await Promise.all([
    import('./zip-folder.ts'),
    import('../zip/members.ts'),
  ]);
  return InputFile.use(outer, async (zip) => {
    const folder = await zipFolderOf(zip, signal);
    const entry = folder?.members.get(path.relative(outer, file));
    if (!entry) throw opened.error;
    return useMember(zip, entry, shownAs, (input) => use(input, folder?.warning), signal);
  });
}

/** The paths of the signed files in a ZIP file of such files. For any other file, its own path. */
export async function filesIn(file: string, signal?: AbortSignal): Promise<string[]> {
  // A file that cannot be opened fails when it is used, and so does one that is inside a ZIP file.
  const input = await InputFile.open(file).catch(() => undefined);
  const folder = await input?.closingAfter(async (zip) =>
    (await import('./zip-folder.ts')).zipFolderOf(zip, signal),
  );
  return folder?.signed.map((name) => path.join(file, name)) ?? [file];
}
