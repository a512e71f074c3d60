import { realpath } from 'node:fs/promises';
import path from 'node:path';
import { SealbenchError } from '../base/errors.ts';
import { ensureFolder, flushFolder } from '../files/folders.ts';
import { exists, isFolder } from '../files/look-up.ts';
import { homeFolder } from '../base/home.ts';
import { quote } from '../base/text.ts';
import type { TrustEnvironment } from '../trust/material.ts';
import { BlobStore } from './blobs.ts';
import { Database } from './database.ts';
import { damage } from './faults.ts';
import type { RepositoryOptions } from './types.ts';

export const DATABASE_NAME = 'repository.db';

/** An open repository, as its operations see it. */
export interface Store {
  folder: string;
  home: string;
  database: Database;
  blobs: BlobStore;
  environment: TrustEnvironment;
}

export interface OpenOptions extends RepositoryOptions {
  /** False makes nothing on the disk: where there is no repository, an empty one stands in for reading. */
  create?: boolean;
}

export function folderOf({ folder, home }: RepositoryOptions): string {
  return folder === undefined ? path.join(homeFolder({ home }), 'repository') : path.resolve(folder);
}

export function isRepository(folder: string): Promise<boolean> {
  return exists(path.join(folder, DATABASE_NAME));
}

export async function openStore(options: OpenOptions, environment: TrustEnvironment = {}): Promise<Store> {
  const { create = true } = options;
  const folder = folderOf(options);
  if ((await exists(folder)) && !(await isFolder(folder)))
    throw new SealbenchError(
      'file-failed',
      `${quote(folder)} is not a folder. Name the repository's folder.`,
    );
  const blobs = new BlobStore(folder);
  // The database is made before any file is stored, so the order of these two questions rules out a race.
  const wasUsed = !(await blobs.isEmpty());
  const isMade = await isRepository(folder);
  const file = path.join(folder, DATABASE_NAME);
  if (wasUsed && !isMade) throw damage(`The database ${quote(file)} is missing`);
  if (create && !isMade) {
    // A folder that the user names may be meant for sharing.
    await ensureFolder(folder, options.folder === undefined ? 0o700 : undefined);
    await flushFolder(path.dirname(folder));
  }
  const database = await Database.open(create || isMade ? file : undefined, { wasUsed });
  return { folder, home: homeFolder(options), database, blobs, environment };
}

/** Whether the path is one of the repository's own files, by whatever link or spelling it is reached. */
export async function isOwnFile({ folder }: Store, file: string): Promise<boolean> {
  const real = (place: string): Promise<string> => realpath(place).catch(() => path.resolve(place));
  const place = path.join(await real(path.dirname(file)), path.basename(file));
  const [first = ''] = path.relative(await real(folder), place).split(path.sep);
  return isOwnName(first);
}

/** Whether a repository keeps something under this name in its folder. */
export function isOwnName(name: string): boolean {
  return ['files', 'incoming', DATABASE_NAME, `${DATABASE_NAME}-journal`].includes(name.toLowerCase());
}
