// Which files are meant when a folder is given to be signed.
import { SealbenchError } from '../base/errors.ts';
import { quote } from '../base/text.ts';
import { isFolder } from '../files/look-up.ts';
import { type Walked, withoutSystemFiles } from '../files/walk.ts';
import type { Format } from '../formats/format.ts';
import { formatByName, signedNameOf } from '../formats/index.ts';

export interface Sources {
  files: string[];
  /** Folders that could not be listed, or hold nothing to sign. */
  failures: Required<Walked>[];
  /** Signed files that were found in a folder, and are left as they are. */
  skipped: string[];
  hasFolder: boolean;
}

/** A file that is named is always taken. A folder gives its files at any depth, less what an earlier round made. */
export async function sourcesIn(paths: readonly string[], format: Format): Promise<Sources> {
  const sources: Sources = { files: [], failures: [], skipped: [], hasFolder: false };
  for (const named of paths) {
    if (await isFolder(named)) await addFolder(sources, named, format);
    else sources.files.push(named);
  }
  return sources;
}

async function addFolder(sources: Sources, folder: string, format: Format): Promise<void> {
  sources.hasFolder = true;
  const before = sources.files.length + sources.failures.length;
  const found: string[] = [];
  for await (const { file, error } of withoutSystemFiles([folder])) {
    if (error) sources.failures.push({ file, error });
    else found.push(file);
  }
  const copies = new Set(found.map((file) => signedNameOf(file, format)));
  for (const file of found) {
    const isSignedCopy = copies.has(file) || formatByName(file)?.alwaysWraps;
    (isSignedCopy ? sources.skipped : sources.files).push(file);
  }
  if (sources.files.length + sources.failures.length > before) return;
  const error = new SealbenchError(
    'file-missing',
    `The folder ${quote(folder)} holds no files to sign. Check its name.`,
  );
  sources.failures.push({ file: folder, error });
}
