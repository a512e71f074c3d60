// The bytes behind a path that names trust material: a file, the members of a ZIP, or the files below a folder.
import { SealbenchError } from '../../base/errors.ts';
import { quote } from '../../base/text.ts';
import { InputFile } from '../../files/input-file.ts';
import { isFolder } from '../../files/look-up.ts';
import { withoutSystemFiles } from '../../files/walk.ts';
import { readDirectory } from '../../zip/directory.ts';
import { readEntry } from '../../zip/entry.ts';
import { ZipFault } from '../../zip/fault.ts';
import { storageFault } from '../../zip/storage.ts';

export const MAX_FILE_MIB = 256;
const MAX_MEMBERS = 2000;
/** In a folder, a file above this size is read only if it begins as DER or PEM does. */
const MAX_UNSEEN_BYTES = 1 << 20;

export interface Source {
  /** Empty for a file that was passed over unread. */
  bytes: Buffer;
  /** `named` is the very file that the user gave. Among the others, there may be anything. */
  place: 'named' | 'zip' | 'folder';
}

export interface SourceOptions {
  /** For all that one ZIP holds. */
  maxZipMiB: number;
  /** False leaves the ZIP files in a folder shut. */
  opensZipsInFolders: boolean;
}

export async function* sourcesIn(path: string, options: SourceOptions): AsyncGenerator<Source> {
  const isNamed = !(await isFolder(path));
  for await (const { file, error } of withoutSystemFiles([path])) {
    if (error) throw error;
    const input = await InputFile.open(file);
    try {
      yield* isNamed ? namedFile(input, options) : fileInFolder(input, options);
    } finally {
      await input.close();
    }
  }
}

async function* namedFile(input: InputFile, { maxZipMiB }: SourceOptions): AsyncGenerator<Source> {
  if (await isZip(input)) yield* membersOf(input, maxZipMiB);
  else if (input.size > MAX_FILE_MIB * 2 ** 20)
    throw new SealbenchError(
      'file-failed',
      `${quote(input.path)} is far too large for its purpose. Check that it is the right file.`,
    );
  else yield { bytes: await input.read(0, input.size), place: 'named' };
}

async function* fileInFolder(input: InputFile, options: SourceOptions): AsyncGenerator<Source> {
  const passedOver: Source = { bytes: Buffer.alloc(0), place: 'folder' };
  if (await isZip(input)) {
    // By its name too, since signed files and Office files are ZIP files as well.
    if (!options.opensZipsInFolders || !/\.zip$/i.test(input.path)) yield passedOver;
    else {
      try {
        yield* membersOf(input, options.maxZipMiB);
      } catch (error) {
        if (!(error instanceof SealbenchError && error.code === 'trust-file-unreadable')) throw error;
        yield passedOver;
      }
    }
  } else if (
    input.size <= MAX_UNSEEN_BYTES ||
    (input.size <= MAX_FILE_MIB * 2 ** 20 && (await beginsAsEncoded(input)))
  )
    yield { bytes: await input.read(0, input.size), place: 'folder' };
  else yield passedOver;
}

async function* membersOf(input: InputFile, maxMiB: number): AsyncGenerator<Source> {
  try {
    const { entries, isWhole } = await readDirectory(input, MAX_MEMBERS);
    const total = entries.reduce((sum, { central }) => sum + central.uncompressedSize, 0);
    if (!isWhole || total > maxMiB * 2 ** 20)
      throw unreadable(
        input.path,
        `holds more than ${MAX_MEMBERS} files or ${maxMiB} MiB. Unpack it, and choose the files that you need`,
      );
    for (const entry of entries.filter(({ name }) => !/[/\\]$|^__MACOSX\//.test(name))) {
      if (storageFault(entry)) throw damaged(input.path);
      yield { bytes: await readEntry(input, entry, MAX_FILE_MIB), place: 'zip' };
    }
  } catch (error) {
    throw error instanceof ZipFault ? damaged(input.path) : error;
  }
}

async function isZip(input: InputFile): Promise<boolean> {
  return (await input.read(0, 4)).toString('latin1') === 'PK\x03\x04';
}

async function beginsAsEncoded(input: InputFile): Promise<boolean> {
  const head = (await input.read(0, 4096)).toString('latin1').replaceAll('\0', '');
  return /^0[\x80-\x84]|^\W*MI|-BEGIN |^\W*Certificate/.test(head);
}

export function damaged(file: string): SealbenchError {
  return unreadable(file, 'is damaged, cut short or encrypted. Download or export it again');
}

export function unreadable(file: string, fault: string): SealbenchError {
  return new SealbenchError('trust-file-unreadable', `${quote(file)} ${fault}.`);
}
