// The ZIP file round an object.
import { isUtf8 } from 'node:buffer';
import { quote } from '../../base/text.ts';
import type { InputFile } from '../../files/input-file.ts';
import { readDirectory, shownName, type ZipEntry } from '../../zip/directory.ts';
import { checkLayout } from '../../zip/layout.ts';
import { storageFault } from '../../zip/storage.ts';
import { Fault, overLimit } from '../common/fault.ts';
import { fileOf, MAX_ENTRIES, normalPath } from './names.ts';

export interface Archive {
  /** The files in the object's folder, by their paths within it. */
  inside: Map<string, ZipEntry>;
  /** Any others, by their whole paths. */
  outside: Map<string, ZipEntry>;
}

export async function readArchive(input: InputFile): Promise<Archive> {
  const directory = await readDirectory(input, MAX_ENTRIES);
  if (!directory.isWhole) throw overLimit(MAX_ENTRIES, 'entries');
  await checkLayout(input, directory);
  const files = filesOf(directory.entries);
  const folder = folderOf([...files.keys()]);
  const archive: Archive = { inside: new Map(), outside: new Map() };
  for (const [path, entry] of files) {
    if (path.startsWith(folder)) archive.inside.set(path.slice(folder.length), entry);
    else archive.outside.set(path, entry);
  }
  return archive;
}

function filesOf(entries: readonly ZipEntry[]): Map<string, ZipEntry> {
  const files = new Map<string, ZipEntry>();
  for (const entry of entries) {
    // macOS writes UTF-8 without saying so.
    const path = normalPath(isUtf8(entry.central.fileNameRaw) ? entry.name : shownName(entry));
    if (/^\/|^[a-z]:|\0|(?:^|\/)\.\.(?:\/|$)/i.test(path))
      throw new Fault('name-forbidden', `The entry ${quote(path)} would be unpacked outside its folder`);
    if ((path === '' || path.endsWith('/')) && isEmpty(entry)) continue;
    const fault = storageFault(entry);
    if (fault) throw fault;
    if (files.has(path)) throw new Fault('entry-duplicate', `The object holds ${quote(path)} twice`);
    files.set(path, entry);
  }
  return files;
}

/** Java deflates nothing into two bytes. */
function isEmpty({ central }: ZipEntry): boolean {
  return central.uncompressedSize === 0 && central.compressedSize <= 2;
}

/** With its slash. Its name is not signed, and is not compared with the file's, which people change. */
function folderOf(paths: readonly string[]): string {
  const name = fileOf('Content');
  const [folder, ...others] = paths
    .filter((path) => path.slice(path.indexOf('/') + 1) === name)
    .map((path) => path.slice(0, -name.length));
  if (!paths.some((path) => `/${path}`.endsWith(`/${name}`)))
    throw new Fault('entry-missing', `The object has no ${name}`);
  if (!folder || others.length > 0)
    throw new Fault('veo-structure', 'The ZIP file does not hold one object in one folder, NAME.veo');
  return folder;
}
