// The main process only checks the previews' requests and passes them on. It parses nothing.
import * as z from 'zod/mini';
import type { PreviewRequests } from '../../contract/bridge.ts';
import type { Services } from './services.ts';
import { LIMITS } from '../../documents/limits.ts';
import type { PreviewSource } from '../../contract/preview-process.ts';
import type { HandlersOf, ShapesOf } from '../../contract/request-types.ts';

const count = z.int().check(z.nonnegative());
const target = { file: z.uuid(), members: z.array(count).check(z.maxLength(LIMITS.archiveDepth + 1)) };

export const PREVIEW_SHAPES: ShapesOf<PreviewRequests> = {
  openPreview: z.strictObject(target),
  previewText: z.strictObject({ ...target, formatted: z.boolean(), block: count }),
  previewTable: z.strictObject({ ...target, sheet: count }),
  previewRows: z.strictObject({ ...target, sheet: count, block: count }),
  previewBytes: z.strictObject({ ...target, start: count, length: count.check(z.lte(LIMITS.documentBytes)) }),
  previewFingerprint: z.strictObject(target),
};

export function previewHandlers({ files, previews }: Services): HandlersOf<PreviewRequests> {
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
    previewBytes: (request) => previews.call('previewBytes', located(request)),
    previewFingerprint: (request) => previews.call('previewFingerprint', located(request)),
  };
}
