// The main process only checks the previews' requests and passes them on. It parses nothing.
import type { PreviewRequests } from '../../contract/bridge.ts';
import { openInOwnProgram } from './own-program.ts';
import type { Services } from './services.ts';
import type { PreviewSource } from '../../contract/preview-process.ts';
import type { HandlersOf } from '../../contract/request-types.ts';

export function previewHandlers(services: Services): HandlersOf<PreviewRequests> {
  const { files, previews } = services;
  const located = <Request extends { file: string }>(
    request: Request,
  ): Omit<Request, 'file'> & { file: PreviewSource } => ({
    ...request,
    file: files.shown(request.file, 'document', 'content'),
  });
  return {
    openPreview: (request) => previews.call('openPreview', located(request)),
    previewText: (request) => previews.call('previewText', located(request)),
    previewTable: (request) => previews.call('previewTable', located(request)),
    previewRows: (request) => previews.call('previewRows', located(request)),
    previewCosts: (request) => previews.call('previewCosts', located(request)),
    previewWbs: (request) => previews.call('previewWbs', located(request)),
    previewSchedule: (request) => previews.call('previewSchedule', located(request)),
    previewTasks: (request) => previews.call('previewTasks', located(request)),
    previewBytes: (request) => previews.call('previewBytes', located(request)),
    previewUnseenText: (request) => previews.call('previewUnseenText', located(request)),
    openInOwnProgram: (target) => openInOwnProgram(services, target),
    previewFingerprint: (request) => previews.call('previewFingerprint', located(request)),
  };
}
