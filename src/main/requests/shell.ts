import path from 'node:path';
import { type FileFilter, shell } from 'electron';
import { fileOnDisk } from '../../core/files/look-up.ts';
import type { ShellRequests } from '../../contract/bridge.ts';
import type { Services } from './services.ts';
import { askToOpen } from '../window/dialogs.ts';
import type { Inbox } from './inbox.ts';
import { enableCommands } from '../window/menu.ts';
import type { HandlersOf } from '../../contract/request-types.ts';

export function shellHandlers(
  { window, files, recent, worker }: Services,
  inbox: Inbox,
): HandlersOf<ShellRequests> {
  const signedFiles = async (): Promise<FileFilter> => ({
    name: 'Signed files',
    // An evidence bundle is a ZIP file.
    extensions: [...new Set([...(await worker.call('signedExtensions', null)), 'zip'])],
  });
  return {
    firstOpening() {
      worker.warmUp();
      return inbox.first();
    },
    async chooseFiles(intent) {
      const filter = intent === 'check' ? await signedFiles() : undefined;
      return inbox.open(await askToOpen(window, intent, filter), intent);
    },
    chooseFolder: async () => inbox.open(await askToOpen(window, 'openFolder'), undefined),
    openAgain: (id) => inbox.openAgain(id),
    listRecent: async () =>
      (await recent.list()).map((file) => ({
        id: inbox.originOf([file]),
        name: path.basename(file),
        folder: path.dirname(file),
      })),
    clearRecent: () => recent.clear(),
    offerCommands: enableCommands,
    async showInFolder(id) {
      shell.showItemInFolder(await fileOnDisk(files.get(id, 'document').path));
    },
    cancel: (task) => worker.call('cancel', task),
  };
}
