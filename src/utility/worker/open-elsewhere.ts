import { open } from 'node:fs/promises';
import path from 'node:path';
import { systemCode } from '../../core/files/file-error.ts';
import { exists } from '../../core/files/look-up.ts';

/** Whether another program seems to be editing the file, and so may hold changes that are not saved. */
export async function isOpenElsewhere(file: string): Promise<boolean> {
  const name = path.basename(file);
  // Office puts an owner file beside a document. Word writes its prefix over the start of a long name.
  const ownerFiles = [`~$${name}`, `~$${name.slice(1)}`, `~$${name.slice(2)}`, `.~lock.${name}#`];
  for (const owner of ownerFiles) {
    if (await exists(path.join(path.dirname(file), owner)).catch(() => false)) return true;
  }
  return process.platform === 'win32' && isHeld(file);
}

/** Windows refuses a second writer. Opening for writing changes nothing. */
async function isHeld(file: string): Promise<boolean> {
  try {
    await (await open(file, 'r+')).close();
    return false;
  } catch (error) {
    return systemCode(error) === 'EBUSY';
  }
}
