import { readdir, rm } from 'node:fs/promises';
import path from 'node:path';
import { SealbenchError } from '../base/errors.ts';
import { onDisk, unlessAbsent } from '../files/file-error.ts';
import { InputFile } from '../files/input-file.ts';
import { ensureFolder, flushFolder, inFolder } from '../files/folders.ts';
import { exists } from '../files/look-up.ts';
import { OutputFile } from '../files/output-file.ts';
import { advancer, type TaskOptions } from '../base/task.ts';
import { quote } from '../base/text.ts';
import { audit } from './audit.ts';
import { BlobStore } from './blobs.ts';
import { DATABASE_NAME, isOwnFile, isRepository, openStore, type Store } from './store.ts';
import type { Audit } from './types.ts';

/** Copies a repository that may be in use, and audits the copy, which is a repository too. */
export async function backUp(store: Store, destination: string, task: TaskOptions): Promise<Audit> {
  const folder = path.resolve(destination);
  const held = await onDisk('read', folder, () => unlessAbsent(readdir(folder)));
  const isTaken = held ? held.length > 0 : await exists(folder);
  if (isTaken || (await isOwnFile(store, folder)))
    throw new SealbenchError(
      'usage',
      `${quote(folder)} is in use, and a copy replaces nothing. Name a new or empty folder, or move that one aside.`,
    );
  const copyOrClear = (): Promise<void> =>
    copy(store, folder, task).catch(async (error: unknown) => {
      await removeCopiedFiles(folder).catch(() => undefined);
      throw error;
    });
  await inFolder(folder, copyOrClear, 0o700);
  const copied = await openStore({ folder, home: store.home });
  return audit(copied, task).finally(() => {
    copied.database.close();
  });
}

async function removeCopiedFiles(folder: string): Promise<void> {
  // Another program may have made a repository there meanwhile, whose files these now are.
  if (!(await isRepository(folder))) await rm(path.join(folder, 'files'), { recursive: true, force: true });
}

/**
 * The database is copied first, so every file that it names is already there to be copied. It gets its name
 * last, so an unfinished copy is never taken for a repository.
 */
function copy({ database, blobs }: Store, folder: string, task: TaskOptions): Promise<void> {
  const file = path.join(folder, DATABASE_NAME);
  return OutputFile.use(file, async (snapshot) => {
    await database.copyTo(snapshot.temporaryPath, task.signal);
    const hashes: string[] = [];
    for await (const sha256 of blobs.hashes()) hashes.push(sha256);
    const advance = advancer(folder, 'verifying', task);
    const copies = new BlobStore(folder);
    for (const [done, sha256] of hashes.entries()) {
      await copyFile(blobs.pathOf(sha256), copies.pathOf(sha256), () => {
        advance(done, hashes.length);
      });
    }
    const subfolders = new Set(hashes.map((sha256) => path.dirname(copies.pathOf(sha256))));
    for (const subfolder of [...subfolders, path.join(folder, 'files')]) await flushFolder(subfolder);
    await snapshot.commit(file, false);
    await flushFolder(folder);
    await flushFolder(path.dirname(folder));
  });
}

/** As it is, damaged or not: the audit of the copy says which. */
async function copyFile(from: string, to: string, advance: () => void): Promise<void> {
  await ensureFolder(path.dirname(to));
  await OutputFile.use(to, async (output) => {
    await output.writeAll(InputFile.chunksOf(from, advance));
    await output.commit(to, true);
  });
}
