import yauzl from 'yauzl';
import { SealbenchError } from '../base/errors.ts';
import { ZipFault } from './fault.ts';
import { openZip, type ZipSource } from './open-zip.ts';

export interface ZipEntry {
  /** Its bytes as UTF-8, whatever the flags say. */
  name: string;
  central: yauzl.Entry;
  localHeader(): Promise<yauzl.LocalFileHeader>;
}

export interface ZipDirectory {
  entries: ZipEntry[];
  /** False if there are more entries than were asked for. */
  isWhole: boolean;
  start: number;
  /** Where the last record that was read ends. */
  end: number;
  commentLength: number;
}

/** The central directory as yauzl reads it. Nothing is judged yet. */
export function readDirectory(source: ZipSource, maxEntries: number): Promise<ZipDirectory> {
  return asZipFault(async () => {
    const zip = await openZip(source);
    const cursor = (): number => Number(zip.readEntryCursor);
    const start = cursor();
    const entries: ZipEntry[] = [];
    // Left to find the end itself, yauzl would wait for a turn of the event loop.
    const count = Math.min(zip.entryCount, maxEntries);
    for await (const central of zip.eachEntry()) {
      let local: Promise<yauzl.LocalFileHeader> | undefined;
      const localHeader = (): Promise<yauzl.LocalFileHeader> =>
        (local ??= asZipFault(() => zip.readLocalFileHeaderPromise(central)));
      if (entries.push({ name: central.fileNameRaw.toString(), central, localHeader }) === count) break;
    }
    const isWhole = entries.length === zip.entryCount;
    return { entries, isWhole, start, end: cursor(), commentLength: zip.comment.length };
  });
}

/** An entry that was listed earlier, for the same archive opened anew. */
export async function reopened(source: ZipSource, entry: ZipEntry): Promise<ZipEntry> {
  const local = await asZipFault(async () =>
    (await openZip(source)).readLocalFileHeaderPromise(entry.central),
  );
  return { ...entry, localHeader: () => Promise.resolve(local) };
}

/** As ZIP programs show it: in the encoding that the entry declares, and with forward slashes. */
export function shownName({ central }: ZipEntry): string {
  return yauzl.getFileNameLowLevel(
    central.generalPurposeBitFlag,
    central.fileNameRaw,
    central.extraFields,
    false,
  );
}

async function asZipFault<T>(read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof SealbenchError) throw error;
    if (String(error).includes('encryption'))
      throw new ZipFault('entry-encrypted', 'The entries are encrypted, which is not allowed');
    throw new ZipFault(
      'zip-damaged',
      'The file is not a whole ZIP archive: it was cut short, is damaged, or is something else',
    );
  }
}
