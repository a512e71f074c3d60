// A file in a ZIP archive has the path that Explorer shows for it: delivery.zip/May/cost.xml.dcarcsf.
import { isUtf8 } from 'node:buffer';
import path from 'node:path';
import { SealbenchError } from '../base/errors.ts';
import { throwIfCancelled } from '../base/task.ts';
import { quote } from '../base/text.ts';
import { InputFile } from '../files/input-file.ts';
import { OutputFile } from '../files/output-file.ts';
import { newScratchFile } from '../files/scratch.ts';
import { reopened, shownName, type ZipEntry } from './directory.ts';
import { entryChunks } from './entry.ts';
import { ZipFault } from './fault.ts';
import { storageFault } from './storage.ts';

/** A larger member is unpacked to a temporary file. */
export const MAX_MEMBER_IN_MEMORY = 16 << 20;
const LITTER = /(?:^|[/\\])(?:\._[^/\\]*|\.DS_Store|Thumbs\.db|desktop\.ini)$/i;

/** The files by their paths below the archive, in name order, without what macOS and Windows leave behind. */
export function membersOf(entries: readonly ZipEntry[]): Map<string, ZipEntry> {
  const members: [string, ZipEntry][] = [];
  const taken = new Map<string, number>();
  for (const entry of entries) {
    const name = nameOf(entry);
    // An entry may have a second name in Unicode, and programs differ in which they take.
    const isLitter = [name, entry.name, shownName(entry)].every((each) => LITTER.test(each));
    if (isLitter || (name.endsWith('/') && entry.central.uncompressedSize === 0)) continue;
    members.push([numbered(confined(name), taken), entry]);
  }
  return new Map(members.sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** The same for members that may be unpacked over one another, on some system or by some program. */
export function placesOf(entry: ZipEntry): string[] {
  return [nameOf(entry), shownName(entry)].map((name) =>
    confined(name.replace(/(?<![. ])[. ]+(?=\/|$)/g, ''))
      .normalize()
      .toLowerCase(),
  );
}

/** macOS writes UTF-8 without saying so. */
function nameOf(entry: ZipEntry): string {
  return isUtf8(entry.central.fileNameRaw) ? entry.name.replaceAll('\\', '/') : shownName(entry);
}

/** A name such as ../a.dcarcsf must not lead to a file outside the archive. */
function confined(name: string): string {
  const parts = name.split('/').filter((part) => part !== '' && part !== '.');
  return (
    parts.map((part) => (/^[. ]+$/.test(part) ? '_' : part.replace(/[\0:]/g, '_'))).join(path.sep) || '_'
  );
}

/** Each of two members of one name gets its own report. */
function numbered(name: string, taken: Map<string, number>): string {
  let free = name;
  while (taken.has(free.toLowerCase())) {
    const number = (taken.get(name.toLowerCase()) ?? 1) + 1;
    taken.set(name.toLowerCase(), number);
    free = path.join(path.dirname(name), `(${number}) ${path.basename(name)}`);
  }
  taken.set(free.toLowerCase(), 1);
  return free;
}

/** Unpacks a member, with its checksum checked, for the length of `use`. `file` is what it is called. */
export async function useMember<T>(
  zip: InputFile,
  entry: ZipEntry,
  file: string,
  use: (input: InputFile) => T | Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  const chunks = unpacked(zip, entry, file, signal);
  if (entry.central.uncompressedSize > MAX_MEMBER_IN_MEMORY) {
    const useCopy = async (copy: OutputFile): Promise<T> => {
      for await (const chunk of chunks) await copy.write(chunk);
      return InputFile.use(copy.temporaryPath, use, file);
    };
    return OutputFile.use(await newScratchFile(), useCopy, 0o600);
  }
  const bytes = Buffer.alloc(entry.central.uncompressedSize);
  let filled = 0;
  for await (const chunk of chunks) filled += chunk.copy(bytes, filled);
  return use(InputFile.inMemory(file, bytes));
}

async function* unpacked(
  zip: InputFile,
  entry: ZipEntry,
  file: string,
  signal?: AbortSignal,
): AsyncGenerator<Buffer> {
  try {
    const fault = storageFault(entry);
    if (fault) throw fault;
    for await (const chunk of entryChunks(zip, await reopened(zip, entry))) {
      throwIfCancelled(signal);
      yield chunk;
    }
  } catch (error) {
    throw error instanceof ZipFault ? cannotUnpack(file, error) : error;
  }
}

export function cannotUnpack(file: string, { code, message }: ZipFault): SealbenchError {
  const cause = code === 'entry-encrypted' ? 'It is protected by a password' : message;
  return new SealbenchError(
    'file-failed',
    `${quote(file)} cannot be unpacked here. ${cause}. Unpack the ZIP file with another program and check its files, or ask the sender for a new copy.`,
  );
}
