import type { PreviewRequests, PreviewTarget } from './previews.ts';
import type { ShownFile } from '../core/files/shown-file.ts';

/** A file to show. `name` is what the user knows it by: a signed file's content lies under a temporary one. */
export interface PreviewSource extends ShownFile {
  name: string;
}

interface Reads extends Omit<PreviewRequests, 'openInOwnProgram'> {
  /** Writes a read-only copy into a new folder, and gives its name. */
  copyToOpen(request: PreviewTarget & { folder: string; zone: number | null }): string;
}

export type Located<Name extends keyof Reads> = Omit<Parameters<Reads[Name]>[0], 'file'> & {
  file: PreviewSource;
};

/** The window's requests, with the file itself in place of its handle. */
export type PreviewCalls = {
  [Name in keyof Reads]: (request: Located<Name>) => Promise<ReturnType<Reads[Name]>>;
};
