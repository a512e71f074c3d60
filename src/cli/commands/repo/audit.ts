// The subcommands that end in an audit.
import { readdir } from 'node:fs/promises';
import { SealbenchError } from '../../../core/base/errors.ts';
import { auditOfUnreadable } from '../../../core/repository/audit.ts';
import { isDamage } from '../../../core/repository/faults.ts';
import { folderOf, isOwnName, isRepository } from '../../../core/repository/store.ts';
import { quote } from '../../../core/base/text.ts';
import { type Flags, TASK, withRepository } from './open.ts';
import { printAudit } from './printing.ts';

export async function check({ repo, head, json }: Flags & { head?: string }): Promise<void> {
  if (repo !== undefined && (await isWrongFolder(repo))) throw noRepository(repo);
  const audit = await withRepository(repo, (repository) => repository.audit({ ...TASK, head })).catch(
    (error: unknown) => {
      if (!isDamage(error)) throw error;
      return auditOfUnreadable(error);
    },
  );
  printAudit(audit, folderOf({ folder: repo }), json);
}

export function backup(destination: string, { repo, json }: Flags): Promise<void> {
  return copy(folderOf({ folder: repo }), destination, json);
}

export function restore(source: string, { repo, json }: Flags): Promise<void> {
  return copy(source, folderOf({ folder: repo }), json);
}

async function copy(source: string, destination: string, json: true | undefined): Promise<void> {
  if (!(await isRepository(source))) throw noRepository(source);
  printAudit(
    await withRepository(source, (repository) => repository.backUp(destination, TASK)),
    destination,
    json,
  );
}

/** Neither a drive that is not connected nor the folder above a backup may pass for a sound repository. */
async function isWrongFolder(folder: string): Promise<boolean> {
  const names = await readdir(folder).catch(() => undefined);
  return !names || (names.length > 0 && !names.some(isOwnName));
}

function noRepository(folder: string): SealbenchError {
  return new SealbenchError(
    'file-missing',
    `There is no repository in ${quote(folder)}. Check the name and the drive.`,
  );
}
