import { readdir } from 'node:fs/promises';
import path from 'node:path';
import { type SealbenchError, toSealbenchError } from '../base/errors.ts';
import { onDisk } from './file-error.ts';
import { isFolder } from './look-up.ts';

/** What Windows, macOS and Office leave in a folder, and Explorer hides. */
export const SYSTEM_FILE = /^(?:\.|~\$|thumbs\.db$|desktop\.ini$)/i;

export interface Walked {
  file: string;
  /** Set for a folder that could not be listed. */
  error?: SealbenchError;
}

/** The named files, and all files below the named folders in name order. Links to folders are not followed. */
export async function* walk(
  paths: readonly string[],
  namesFolder: (file: string) => boolean | Promise<boolean> = isFolder,
): AsyncGenerator<Walked> {
  for (const file of paths) {
    if (await namesFolder(file)) yield* walkFolder(file);
    else yield { file };
  }
}

/** What the user named is always kept. Below it, a hidden folder is left out with all that it holds. */
export async function* withoutSystemFiles(paths: readonly string[]): AsyncGenerator<Walked> {
  for (const named of paths) {
    for await (const found of walk([named])) {
      const below = path.relative(named, found.file).split(path.sep);
      if (!below.some((name) => SYSTEM_FILE.test(name))) yield found;
    }
  }
}

async function* walkFolder(folder: string): AsyncGenerator<Walked> {
  let entries;
  try {
    entries = await onDisk('read', folder, () => readdir(folder, { withFileTypes: true }));
  } catch (error) {
    yield { file: folder, error: toSealbenchError(error) };
    return;
  }
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const file = path.join(folder, entry.name);
    if (entry.isDirectory()) yield* walkFolder(file);
    else if (entry.isFile() || (entry.isSymbolicLink() && !(await isFolder(file)))) yield { file };
  }
}
