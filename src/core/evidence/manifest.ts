import * as z from 'zod/mini';
import { ntfsNameFault } from '../files/ntfs-name.ts';
import { STATEMENT_FORMAT } from './statement.ts';
import { BUNDLE_FORMAT, BUNDLE_VERSION, MAX_TIMESTAMPS } from './layout.ts';

const sha256 = z.string().check(z.regex(/^[0-9a-f]{64}$/));
const storedPackage = z.object({ size: z.int(), sha256 });

export const ANY_MANIFEST = z.object({ format: z.literal(BUNDLE_FORMAT), version: z.int() });

export const MANIFEST = z.object({
  format: z.literal(BUNDLE_FORMAT),
  version: z.literal(BUNDLE_VERSION),
  name: z.string().check(z.refine((name) => ntfsNameFault(name) === undefined)),
  receivedAt: z.iso.datetime({ precision: 3 }),
  package: storedPackage,
  evidence: z.object({
    certificates: z.array(sha256),
    crls: z.array(sha256),
    ocspResponses: z.array(sha256),
  }),
  timestamps: z.array(z.object({ statement: sha256, token: sha256 })).check(z.maxLength(MAX_TIMESTAMPS)),
});
export type Manifest = z.infer<typeof MANIFEST>;

/** As much of a stamped statement as a bundle's reader relies on. */
export const STATEMENT = z.object({
  format: z.literal(STATEMENT_FORMAT),
  version: z.literal(1),
  package: storedPackage,
});

export function parseAs<T>(shape: z.ZodMiniType<T>, bytes: Buffer): T | undefined {
  try {
    return shape.parse(JSON.parse(bytes.toString()));
  } catch {
    return undefined;
  }
}
