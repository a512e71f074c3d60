import * as z from 'zod/mini';
import type { ShapesOf } from '../request-types.ts';
import type { CheckRequests } from '../checking.ts';

const ids = z.array(z.uuid()).check(z.minLength(1));

export const CHECK_SHAPES: ShapesOf<CheckRequests> = {
  checkAll: ids,
  compareOriginal: z.uuid(),
  inspect: z.strictObject({ file: z.uuid(), document: z.nullable(z.int().check(z.minimum(0))) }),
  forgetContent: z.null(),
  saveContent: z.uuid(),
  savePackage: z.uuid(),
  saveReport: z.strictObject({ files: ids, kind: z.enum(['pdf', 'html', 'json']) }),
};
