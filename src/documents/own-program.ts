// Which files may be handed to the program that Windows has for them. Windows goes by the name.
import path from 'node:path';
import { toNtfsName } from '../core/files/ntfs-name.ts';

/** A list of what is allowed, since no list of what Windows runs is ever complete. */
const DOCUMENTS = new Set(
  [
    'doc docx docm dotx xls xlsx xlsm xlsb xltx ppt pptx vsd vsdx odt ods odp rtf pdf',
    'mpp mpx xer pmxml csv tsv txt log json xml zip',
    'png jpg jpeg gif webp bmp tif tiff',
  ].flatMap((line) => line.split(' ')),
);

/** Windows, Linux and shell programs. */
const PROGRAM_STARTS = ['MZ', '\x7fELF', '#!'];
/** Excel opens no path of more than 218 characters. */
const MAX_STEM_LENGTH = 80;

/** The name for a copy that may be opened, without any folder. Undefined for a type that is not allowed. */
export function openableName(name: string): string | undefined {
  const safe = toNtfsName(path.win32.basename(name));
  const extension = path.extname(safe);
  if (!DOCUMENTS.has(extension.slice(1).toLowerCase())) return undefined;
  return toNtfsName(safe.slice(0, Math.min(safe.length - extension.length, MAX_STEM_LENGTH)) + extension);
}

/** Other systems go by the first bytes, and so does Windows' own command prompt. */
export function startsAsProgram(head: Buffer): boolean {
  return PROGRAM_STARTS.some((start) => head.toString('latin1', 0, start.length) === start);
}
