import * as z from 'zod/mini';
import type { ShapesOf } from '../request-types.ts';
import type { FormatName, SignRequests } from '../signing.ts';

const id = z.uuid();
const secret = z.string().check(z.maxLength(1024));
const text = z.string().check(z.maxLength(10_000));
// The formats are not loaded in the main process. The worker refuses a name that is not in their table.
const format = z.custom<FormatName>((name) => typeof name === 'string' && /^[a-z0-9]{1,16}$/.test(name));
const batch = z.strictObject({ files: z.array(id).check(z.minLength(1)), format });
const key = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('card'), id: z.string(), pin: secret, lastTryAccepted: z.boolean() }),
  z.strictObject({ kind: z.literal('file'), id, password: secret }),
  z.strictObject({ kind: z.literal('practice') }),
]);
const metadata = z.partialRecord(
  z.enum([
    'title',
    'description',
    'author',
    'organization',
    'classification',
    'agency',
    'series',
    'folder',
    'recordId',
  ]),
  text,
);
const place = z.union([
  z.strictObject({ field: text }),
  z.strictObject({ page: z.int(), rectangle: z.tuple([z.number(), z.number(), z.number(), z.number()]) }),
]);
const choices = z.partial(
  z.strictObject({
    hash: z.enum(['sha256', 'sha384', 'sha512']),
    resign: z.enum(['parallel', 'sequential', 'replace']),
    comment: text,
    unsignedComment: text,
    metadata,
    place,
  }),
);

export const SIGN_SHAPES: ShapesOf<SignRequests> = {
  examine: id,
  planSigning: batch,
  moveSigned: batch,
  watchCards: z.boolean(),
  logInToList: z.strictObject({ id: z.string(), pin: secret, lastTryAccepted: z.boolean() }),
  chooseKeyFile: z.null(),
  checkKey: z.strictObject({ key, format }),
  sign: z.strictObject({
    files: z.array(z.strictObject({ source: id, destination: id, overwrite: z.boolean() })),
    key,
    format,
    choices,
  }),
};
