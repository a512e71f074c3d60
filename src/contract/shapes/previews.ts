import * as z from 'zod/mini';
import { LIMITS } from '../../documents/common/limits.ts';
import type { ShapesOf } from '../request-types.ts';
import type { PreviewRequests } from '../previews.ts';

const count = z.int().check(z.nonnegative());
const target = { file: z.uuid(), members: z.array(count).check(z.maxLength(LIMITS.archiveDepth + 1)) };

const taskFilter = { search: z.string().check(z.maxLength(200)), depth: count };

export const PREVIEW_SHAPES: ShapesOf<PreviewRequests> = {
  openPreview: z.strictObject(target),
  previewText: z.strictObject({ ...target, formatted: z.boolean(), block: count }),
  previewTable: z.strictObject({ ...target, sheet: count }),
  previewRows: z.strictObject({ ...target, sheet: count, block: count }),
  previewCosts: z.strictObject(target),
  previewWbs: z.strictObject({
    ...target,
    path: z.array(count).check(z.maxLength(2 * LIMITS.wbsLevels)),
    start: count,
  }),
  previewSchedule: z.strictObject({ ...target, ...taskFilter }),
  previewTasks: z.strictObject({ ...target, ...taskFilter, block: count }),
  previewBytes: z.strictObject({ ...target, start: count, length: count.check(z.lte(LIMITS.documentBytes)) }),
  previewUnseenText: z.strictObject(target),
  openInOwnProgram: z.strictObject(target),
  previewFingerprint: z.strictObject(target),
};
