// Copies of signed content, kept while they are shown. They lie in the user's own folder, not the system's.
import { readdirSync, rmdirSync, unlinkSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import path from 'node:path';
import { randomUUID } from '../crypto/random.ts';
import { ensureFolder } from './folders.ts';
import { homeFolder } from '../base/home.ts';

const FOLDER = path.join(homeFolder(), 'window', 'scratch');

export async function newScratchFile(extension = ''): Promise<string> {
  await ensureFolder(FOLDER, 0o700);
  return path.join(FOLDER, randomUUID() + extension);
}

/** What cannot be removed now, because a virus scanner holds it, goes at the next start. */
export function removeScratchFile(file: string): Promise<void> {
  return rm(file, { force: true }).catch(() => undefined);
}

/** File by file, since one may be read-only, or still open in its own program, and the rest should go. */
export function clearScratch(folder = FOLDER): void {
  attempt(() => {
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const file = path.join(folder, entry.name);
      if (entry.isDirectory()) clearScratch(file);
      else
        attempt(() => {
          unlinkSync(file);
        });
    }
    rmdirSync(folder);
  });
}

function attempt(remove: () => void): void {
  try {
    remove();
  } catch {
    // As above.
  }
}
