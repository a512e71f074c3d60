import * as z from 'zod/mini';
import type { ShapesOf } from '../request-types.ts';
import type { RepositoryRequests } from '../repository.ts';

const id = z.string().check(z.regex(/^\d{1,15}$/));
const count = z.int().check(z.minimum(0));
const day = z.union([z.literal(''), z.iso.date()]);
const search = z.strictObject({
  text: z.string().check(z.maxLength(500)),
  verdict: z.enum(['', 'valid', 'invalid', 'unsigned', 'indeterminate']),
  approval: z.enum(['', 'eca', 'dod', 'none']),
  from: day,
  to: day,
});

export const REPOSITORY_SHAPES: ShapesOf<RepositoryRequests> = {
  listRecords: z.strictObject({ search, offset: count, limit: count.check(z.maximum(500)) }),
  chooseToReceive: z.enum(['files', 'folder']),
  receive: z.array(z.uuid()),
  openRecord: z.strictObject({ id, document: z.nullable(count) }),
  proveRecord: id,
  recheckRecord: id,
  saveRecord: z.strictObject({ handle: z.uuid(), part: z.enum(['content', 'package', 'bundle']) }),
  exportRecords: search,
  auditRepository: z.null(),
  backUpRepository: z.null(),
};
