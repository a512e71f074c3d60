import type { PreviewRequests } from './previews.ts';
import type { ShownFile } from '../core/files/shown-file.ts';

/** A file to show. `name` is what the user knows it by: a signed file's content lies under a temporary one. */
export interface PreviewSource extends ShownFile {
  name: string;
}

export type Located<Name extends keyof PreviewRequests> = Omit<
  Parameters<PreviewRequests[Name]>[0],
  'file'
> & {
  file: PreviewSource;
};

/** The window's requests, with the file itself in place of its handle. */
export type PreviewCalls = {
  [Name in keyof PreviewRequests]: (request: Located<Name>) => Promise<ReturnType<PreviewRequests[Name]>>;
};
