import * as z from 'zod/mini';
import type { ShapesOf } from '../request-types.ts';
import type { SettingsRequests } from '../settings.ts';

const address = z.nullable(z.string().check(z.maxLength(2048)));

export const SETTINGS_SHAPES: ShapesOf<SettingsRequests> = {
  readSettings: z.null(),
  changeSettings: z.partial(
    z.strictObject({
      require: z.array(z.enum(['eca', 'dod'])),
      offline: z.boolean(),
      recentFiles: z.boolean(),
      proxy: address,
      timestampAuthority: address,
      pdfFormat: z.enum(['dcarcsf', 'pdf']),
      theme: z.enum(['system', 'light', 'dark']),
    }),
  ),
  addDriver: z.null(),
  removeDriver: z.int(),
  chooseOutputFolder: z.null(),
  clearOutputFolder: z.null(),
  listTrust: z.null(),
  importBundle: z.null(),
  importLists: z.enum(['files', 'folder']),
  pruneLists: z.null(),
  addRoot: z.null(),
  removeCertificate: z.string().check(z.regex(/^[0-9a-f]{64}$/)),
  diagnose: z.null(),
  copyDiagnostics: z.null(),
};
