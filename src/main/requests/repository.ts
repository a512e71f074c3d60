import path from 'node:path';
import { app } from 'electron';
import { toNtfsName } from '../../core/files/ntfs-name.ts';
import { BUNDLE_EXTENSION } from '../../core/evidence/recognize.ts';
import type { RepositoryRequests } from '../../contract/bridge.ts';
import type { Services } from './services.ts';
import { askToOpen } from '../window/dialogs.ts';
import type { Inbox } from './inbox.ts';
import { badRequest } from '../window/ipc.ts';
import type { HandlersOf } from '../../contract/request-types.ts';
import { saveAs } from './save-as.ts';

export function repositoryHandlers(services: Services, inbox: Inbox): HandlersOf<RepositoryRequests> {
  const { window, files, worker, content } = services;
  const inDocuments = (name: string): string => path.join(app.getPath('documents'), toNtfsName(name));

  return {
    listRecords: (request) => worker.call('listRecords', request),
    chooseToReceive: async (kind) =>
      inbox.open(await askToOpen(window, kind === 'files' ? 'receive' : 'receiveFolder'), 'check'),
    receive: (handles) =>
      worker.call(
        'receive',
        handles.map((handle) => files.get(handle, 'document').path),
      ),

    async openRecord({ id, document }) {
      const view = await content.show((copyTo) => worker.call('openRecord', { id, document, copyTo }));
      const { id: handle } = files.add(inDocuments(view.name), 'record', {
        recordId: id,
        entry: view.report,
        shownContent: { name: view.contentName, document: view.document },
      });
      return { ...view, handle };
    },

    proveRecord: (id) => worker.call('proveRecord', id),
    recheckRecord: (id) => worker.call('recheckRecord', id),

    saveRecord({ handle, part }) {
      const { recordId: id, name, shownContent } = files.get(handle, 'record');
      if (id === undefined || !shownContent) throw badRequest();
      const names = { content: shownContent.name, package: name, bundle: name + BUNDLE_EXTENSION };
      return saveAs(services, `Save the ${part} as`, inDocuments(names[part]), (out) =>
        worker.call('saveRecord', { id, part, document: shownContent.document, out }),
      );
    },

    exportRecords: (search) =>
      saveAs(services, 'Export the list as', inDocuments('Sealbench records.csv'), (out) =>
        worker.call('exportRecords', { search, out }),
      ),
    auditRepository: () => worker.call('audit', undefined),

    async backUpRepository() {
      const [folder] = await askToOpen(window, 'backup');
      const time = new Date().toISOString().slice(0, 19).replace('T', ' ').replaceAll(':', '.');
      return folder === undefined
        ? null
        : worker.call('audit', path.join(folder, `Sealbench backup ${time}`));
    },
  };
}
