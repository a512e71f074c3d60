import path from 'node:path';

export type ImageFamily = 'png' | 'jpeg' | 'gif' | 'webp' | 'bmp';

/** What bytes can turn out to be. */
export type Family =
  | ImageFamily
  | 'pdf'
  | 'docx'
  | 'xlsx'
  | 'zip'
  | 'damaged-zip'
  | 'encrypted-office'
  | 'compound'
  | 'xml'
  | 'json'
  | 'text'
  | 'tiff'
  | 'program'
  | 'unknown';

const ANY_TEXT: Family[] = ['text', 'xml', 'json'];
const WORD: Family[] = ['docx', 'encrypted-office', 'damaged-zip'];
const EXCEL: Family[] = ['xlsx', 'encrypted-office', 'damaged-zip'];

const PROMISES = new Map<string, Family[]>([
  ['.pdf', ['pdf']],
  ['.docx', WORD],
  ['.docm', WORD],
  ['.xlsx', EXCEL],
  ['.xlsm', EXCEL],
  ['.doc', ['compound']],
  ['.xls', ['compound']],
  ['.mpp', ['compound']],
  ['.zip', ['zip', 'damaged-zip']],
  ['.xml', ['xml']],
  ['.json', ['json']],
  ['.csv', ANY_TEXT],
  ['.tsv', ANY_TEXT],
  ['.txt', ANY_TEXT],
  ['.xer', ['text']],
  ['.png', ['png']],
  ['.jpg', ['jpeg']],
  ['.jpeg', ['jpeg']],
  ['.gif', ['gif']],
  ['.webp', ['webp']],
  ['.bmp', ['bmp']],
  ['.tif', ['tiff']],
  ['.tiff', ['tiff']],
]);

/** Windows runs a file with such a name, whatever it holds. */
const RUNNABLE = /^\.(?:exe|com|scr|pif|msi|bat|cmd|ps1|vbs|vbe|js|jse|wsf|hta|lnk|jar)$/;

/** Says how a name promises something other than what the bytes are. */
export function mismatchOf(name: string, family: Family, type: string): string | undefined {
  // Windows drops dots and spaces from the end of a name.
  const extension = path.extname(name.replace(/(?<![. ])[. ]+$/, '')).toLowerCase();
  if (RUNNABLE.test(extension) && family !== 'program')
    return `The name ends in ${extension}, so Windows would run this file as a program.`;
  if (PROMISES.get(extension)?.includes(family) !== false) return undefined;
  return `The name ends in ${extension}, but the content is of another type: ${type}.`;
}
