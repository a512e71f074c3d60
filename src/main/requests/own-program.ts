import path from 'node:path';
import { shell } from 'electron';
import { SealbenchError } from '../../core/base/errors.ts';
import { readZone } from '../../core/files/mark-of-the-web.ts';
import { newScratchFile } from '../../core/files/scratch.ts';
import type { PreviewTarget } from '../../contract/bridge.ts';
import { openableName } from '../../documents/own-program.ts';
import { badRequest } from '../window/ipc.ts';
import type { Services } from './services.ts';

const INTERNET_ZONE = 3;

/** Hands a read-only copy of the bytes that are shown to the system. The file itself is never opened. */
export async function openInOwnProgram({ files, previews }: Services, target: PreviewTarget): Promise<void> {
  const file = files.shown(target.file, 'document', 'content');
  // What comes out of a signed file is someone else's, however that file arrived.
  const zone = files.get(target.file).role === 'content' ? INTERNET_ZONE : await readZone(file.path);
  const folder = await newScratchFile();
  const name = await previews.call('copyToOpen', { file, members: target.members, folder, zone });
  // That process reads strangers' files, so its word is not taken.
  if (openableName(name) !== name) throw badRequest();
  if ((await shell.openPath(path.join(folder, name))) !== '')
    throw new SealbenchError(
      'content-unavailable',
      `No program on this computer opened it. Ask your help desk for one that opens ${path.extname(name)} files.`,
    );
}
