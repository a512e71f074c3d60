// What stands under a name.
import { existsSync } from 'node:fs';
import { lstat, stat } from 'node:fs/promises';
import path from 'node:path';
import { SealbenchError } from '../base/errors.ts';
import { quote } from '../base/text.ts';
import { onDisk, unlessAbsent } from './file-error.ts';

export async function assertFree(file: string): Promise<void> {
  if (!(await exists(file))) return;
  throw new SealbenchError(
    'file-exists',
    `${quote(file)} already exists. Choose another place, or replace it.`,
  );
}

/** Whether the name is taken, be it by a dangling link. */
export async function exists(file: string): Promise<boolean> {
  return (await onDisk('write', file, () => unlessAbsent(lstat(file)))) !== undefined;
}

/** The same for every name of one file, and undefined where there is no file. */
export async function fileIdentity(file: string): Promise<string | undefined> {
  const stats = await stat(file, { bigint: true }).catch(() => undefined);
  if (!stats) return undefined;
  // Some network drives number no files.
  return stats.ino === 0n ? path.resolve(file).toLowerCase() : [stats.dev, stats.ino].join(':');
}

/** The file itself, or for a path such as delivery.zip/a.dcarcsf, the file that it leads into. */
export async function fileOnDisk(file: string): Promise<string> {
  for (let above = file; above !== path.dirname(above); above = path.dirname(above)) {
    const stats = await stat(above).catch(() => undefined);
    if (stats) return stats.isFile() ? above : file;
  }
  return file;
}

/** False where a file that is on the disk has no such neighbour. A batch asks for each, and failing to open is slow. */
export function mayExist(neighbour: string, file: string): boolean {
  return existsSync(neighbour) || !existsSync(file);
}

export async function isFolder(file: string): Promise<boolean> {
  return (await stat(file).catch(() => undefined))?.isDirectory() ?? false;
}
