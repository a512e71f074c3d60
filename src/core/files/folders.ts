import { mkdir, open, rmdir } from 'node:fs/promises';
import path from 'node:path';
import { onDisk, systemCode } from './file-error.ts';
import { exists, isFolder } from './look-up.ts';

/** Not by `recursive`, which reports a disk that is full or read-only as a missing folder. */
export async function ensureFolder(folder: string, mode?: number): Promise<void> {
  if (await isFolder(folder)) return;
  const whole = path.resolve(folder);
  await onDisk('write', folder, async () => {
    for (const each of [...(await missingFolders(path.dirname(whole))).reverse(), whole]) {
      await mkdir(each, { mode }).catch(async (error: unknown) => {
        // Another process may have made it meanwhile.
        if (!(await isFolder(each))) throw error;
      });
    }
  });
}

/** Makes the folder for `work`. If that fails, the folders that were made for it and are empty are removed. */
export async function inFolder<T>(folder: string, work: () => Promise<T>, mode?: number): Promise<T> {
  const missing = await missingFolders(path.resolve(folder));
  try {
    await ensureFolder(folder, mode);
    return await work();
  } catch (error) {
    for (const each of missing) await rmdir(each).catch(() => undefined);
    throw error;
  }
}

/** The folder and those above it that do not exist yet, the innermost first. */
async function missingFolders(folder: string): Promise<string[]> {
  const parent = path.dirname(folder);
  return parent === folder || (await exists(folder)) ? [] : [folder, ...(await missingFolders(parent))];
}

/** Waits until the names in a folder are on the disk. Windows and some drives have no such call. */
export async function flushFolder(folder: string): Promise<void> {
  const handle = process.platform === 'win32' ? undefined : await open(folder, 'r').catch(() => undefined);
  await onDisk('write', folder, async () => {
    try {
      await handle?.sync();
    } catch (error) {
      if (!['EINVAL', 'ENOTSUP', 'EBADF'].includes(systemCode(error) ?? '')) throw error;
    } finally {
      await handle?.close();
    }
  });
}
