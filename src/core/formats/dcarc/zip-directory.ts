import type yauzl from 'yauzl';
import { SealbenchError } from '../../base/errors.ts';
import type { InputFile } from '../../files/input-file.ts';
import { openZip } from '../../zip/open-zip.ts';
import { CLAUSE, damaged, Violation } from './violation.ts';

/** Enough to tell what a ZIP file is, and to name what is wrong with it. */
const MAX_ENTRIES_READ = 64;

export interface ZipEntry {
  name: string;
  central: yauzl.Entry;
  localHeader(): Promise<yauzl.LocalFileHeader>;
}

export interface ZipDirectory {
  entries: ZipEntry[];
  start: number;
  /** Where the last record that was read ends. */
  end: number;
  commentLength: number;
}

const directories = new WeakMap<InputFile, Promise<ZipDirectory>>();

/** Read once, for recognizing a file and for inspecting it. */
export function directoryOf(input: InputFile): Promise<ZipDirectory> {
  const directory = directories.get(input) ?? readDirectory(input, MAX_ENTRIES_READ);
  directories.set(input, directory);
  return directory;
}

/** The central directory as yauzl reads it. Nothing is judged yet. */
export function readDirectory(input: InputFile, mostEntries: number): Promise<ZipDirectory> {
  return asViolation(async () => {
    const zip = await openZip(input);
    const cursor = (): number => Number(zip.readEntryCursor);
    const start = cursor();
    const entries: ZipEntry[] = [];
    for await (const central of zip.eachEntry()) {
      let local: Promise<yauzl.LocalFileHeader> | undefined;
      const localHeader = (): Promise<yauzl.LocalFileHeader> =>
        (local ??= asViolation(() => zip.readLocalFileHeaderPromise(central)));
      if (entries.push({ name: central.fileNameRaw.toString(), central, localHeader }) === mostEntries) break;
    }
    return { entries, start, end: cursor(), commentLength: zip.comment.length };
  });
}

async function asViolation<T>(read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof SealbenchError) throw error;
    if (String(error).includes('encryption')) {
      throw new Violation(
        'entry-encrypted',
        CLAUSE.archive,
        'The entries are encrypted, which is not allowed',
      );
    }
    throw damaged(
      'zip-damaged',
      'The file is not a whole ZIP archive: it was cut short, is damaged, or is something else',
    );
  }
}
