import path from 'node:path';
import { exists } from '../../core/files/look-up.ts';
import { loadConfiguration } from '../../core/settings/index.ts';
import { assertNotFixed, readPolicy } from '../../core/settings/policy.ts';
import type { FormatName, SignRequests } from '../../contract/bridge.ts';
import type { Services } from './services.ts';
import { askToOpen, askWhereToSave } from '../window/dialogs.ts';
import { badRequest } from '../window/ipc.ts';
import type { HandlersOf } from '../../contract/request-types.ts';
import { keyFor, signFiles } from './sign-files.ts';

export function signHandlers(services: Services): HandlersOf<SignRequests> {
  const { window, files, worker } = services;
  let isSigning = false;

  function destinationOf(source: string, format: FormatName, outputFolder: string | null): string {
    const { signedAs, movedTo } = files.get(source, 'document');
    const beside = signedAs?.[format];
    if (beside === undefined) throw badRequest();
    const name = movedTo?.format === format ? movedTo.name : undefined;
    return path.join(movedTo?.folder ?? outputFolder ?? path.dirname(beside), name ?? path.basename(beside));
  }

  return {
    async examine(handle) {
      const file = files.get(handle, 'document');
      const { stamp, ...source } = await worker.call('examine', file.path);
      const hasChanged = stamp !== (file.stamp ?? stamp);
      file.stamp = stamp;
      file.signedAs = Object.fromEntries(source.offers.map(({ name, destination }) => [name, destination]));
      return { ...source, hasChanged };
    },

    async planSigning({ files: sources, format }) {
      const { settings, policy } = await loadConfiguration();
      const destinations = sources.map(async (source) => {
        const file = destinationOf(source, format, settings.outputFolder);
        const destination = files.add(file, 'destination', { plannedFor: source + format });
        return { ...destination, taken: await exists(file).catch(() => false) };
      });
      return { destinations: await Promise.all(destinations), isFixed: 'outputFolder' in policy.values };
    },

    async moveSigned({ files: sources, format }) {
      assertNotFixed(await readPolicy(), 'outputFolder', 'signed files cannot go elsewhere');
      const [first = '', second] = sources;
      if (second !== undefined) {
        const [folder] = await askToOpen(window, 'folder');
        if (folder === undefined) return false;
        for (const source of sources) files.get(source, 'document').movedTo = { folder, format };
        return true;
      }
      const suggestion = destinationOf(first, format, (await loadConfiguration()).settings.outputFolder);
      const chosen = await askWhereToSave(window, 'Save the signed file as', suggestion);
      if (chosen === undefined) return false;
      const extension = path.extname(suggestion);
      const name =
        path.basename(chosen) + (chosen.toLowerCase().endsWith(extension.toLowerCase()) ? '' : extension);
      files.get(first).movedTo = { folder: path.dirname(chosen), name, format };
      return true;
    },

    watchCards: async (on) => (await services.cards()).watch(on),

    async chooseKeyFile() {
      const [file] = await askToOpen(window, 'key');
      return file === undefined ? null : files.add(file, 'key');
    },

    checkKey: async ({ key, format }) =>
      worker.call('checkKey', { key: await keyFor(key, services), format }),

    async sign(request) {
      // A second click must not send the PIN a second time.
      if (isSigning) throw badRequest();
      isSigning = true;
      try {
        await signFiles(request, services);
      } finally {
        isSigning = false;
      }
    },
  };
}
