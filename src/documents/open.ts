// The way into this folder, for the preview process and the command alike.
import type { ShownFile } from '../core/files/shown-file.ts';
import { mismatchOf } from './common/extensions.ts';
import { identify } from './identify.ts';
import { inMegabytes } from './common/limits.ts';
import type { ArchiveMember, PreviewOutline } from './outline.ts';
import { openableName } from './own-program.ts';
import type { Reading } from './common/reading.ts';
import { readSigned } from './kinds/signed.ts';
import { fileSource, memorySource, type Source } from './common/source.ts';

export interface OpenDocument extends Reading {
  name: string;
  source: Source;
  /** More than the source's, where only the start of a member was unpacked. */
  size: number;
}

/** `name` is what the user knows the file by. */
export async function openDocument(file: ShownFile, name: string): Promise<OpenDocument> {
  const source = await fileSource(file);
  const plain = await identify(source);
  return { ...(await readSigned(file, source.size, plain)), name, source, size: source.size };
}

/** Opens a file inside an archive, or a document that a signed file carries. */
export async function openMember(
  archive: NonNullable<Reading['archive']>,
  member: ArchiveMember,
): Promise<OpenDocument> {
  const { name, size } = member;
  const source = memorySource(await archive.unpack(member));
  return { ...(await identify(source, source.size === size)), name, source, size };
}

export function outlineOf({ outline, family, name, size, source }: OpenDocument): PreviewOutline {
  return {
    ...outline,
    size,
    isOpenable: source.size === size && family !== 'program' && openableName(name) !== undefined,
    mismatch: size === 0 ? undefined : mismatchOf(name, family, outline.type),
    ...(source.size < size && {
      partial: `Only the first ${inMegabytes(source.size)} is unpacked and shown.`,
    }),
  };
}
