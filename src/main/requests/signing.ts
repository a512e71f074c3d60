import path from 'node:path';
import { loadConfiguration } from '../../core/settings/index.ts';
import { assertNotFixed, readPolicy } from '../../core/settings/policy.ts';
import type { Batch, Plan, SignRequests } from '../../contract/bridge.ts';
import type { Services } from './services.ts';
import { askToOpen, askWhereToSave } from '../window/dialogs.ts';
import { badRequest } from '../window/ipc.ts';
import type { HandlersOf } from '../../contract/request-types.ts';
import { keyFor, signFiles } from './sign-files.ts';

export function signHandlers(services: Services): HandlersOf<SignRequests> {
  const { window, files, worker } = services;
  let isSigning = false;

  async function planSigning({ files: sources, format }: Batch): Promise<Plan> {
    const { settings, policy } = await loadConfiguration();
    const isFixed = 'outputFolder' in policy.values;
    const placed = sources.map((handle) => {
      const { path: source, formats, movedTo, signedCopies } = files.get(handle, 'document');
      if (!formats?.includes(format)) throw badRequest();
      const folder = movedTo?.folder ?? settings.outputFolder ?? undefined;
      if (movedTo) return { source, placement: movedTo.format === format ? movedTo : { folder } };
      return { source, placement: { folder, file: isFixed ? undefined : signedCopies?.[format] } };
    });
    const planned = await worker.call('planSigning', { files: placed, format });
    return {
      destinations: planned.map(({ destination, taken }, index) => ({
        ...files.add(destination, 'destination', { plannedFor: `${sources[index] ?? ''}${format}` }),
        taken,
      })),
      isFixed,
    };
  }

  return {
    async examine(handle) {
      const file = files.get(handle, 'document');
      const { stamp, ...source } = await worker.call('examine', file.path);
      const hasChanged = stamp !== (file.stamp ?? stamp);
      file.stamp = stamp;
      file.formats = source.offers.map(({ name }) => name);
      return { ...source, hasChanged };
    },

    planSigning,

    async moveSigned({ files: sources, format }) {
      assertNotFixed(await readPolicy(), 'outputFolder', 'signed files cannot go elsewhere');
      const [first = '', second] = sources;
      if (second !== undefined) {
        const [folder] = await askToOpen(window, 'folder');
        if (folder === undefined) return false;
        for (const source of sources) files.get(source, 'document').movedTo = { folder, format };
        return true;
      }
      const [planned] = (await planSigning({ files: sources, format })).destinations;
      const suggestion = files.get(planned?.id ?? '').path;
      const chosen = await askWhereToSave(window, 'Save the signed file as', suggestion);
      if (chosen === undefined) return false;
      const extension = path.extname(suggestion);
      const file = chosen + (chosen.toLowerCase().endsWith(extension.toLowerCase()) ? '' : extension);
      files.get(first).movedTo = { folder: path.dirname(chosen), file, format };
      return true;
    },

    watchCards: async (on) => (await services.cards()).watch(on),

    logInToList: async (request) => (await services.cards()).logInToList(request),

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
