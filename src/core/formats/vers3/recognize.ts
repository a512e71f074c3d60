import type { InputFile } from '../../files/input-file.ts';
import { readDirectory } from '../../zip/directory.ts';
import { ZipFault } from '../../zip/fault.ts';
import { MAX_ENTRIES } from './names.ts';

const NAME_OFFSET = 30;
/** At any depth and in any case, or a spoilt object would be read as a folder of whatever signed files it holds. */
const OWN_FILE = /(?:^|[/\\])VEO(?:Content|History)(?:Signature\d*)?\.xml$|\.veo[/\\]VEOReadme\.txt$/i;

/** Whether the bytes are meant as an object, however badly. */
export async function recognizes(input: InputFile): Promise<boolean> {
  const head = await input.read(0, 512);
  if (head.length < NAME_OFFSET || head.toString('latin1', 0, 2) !== 'PK') return false;
  try {
    return (await readDirectory(input, MAX_ENTRIES)).entries.some(({ name }) => OWN_FILE.test(name));
  } catch (error) {
    if (!(error instanceof ZipFault)) throw error;
    // An unfinished download has no directory, but still has its first entry's name.
    const firstName = head.toString('latin1', NAME_OFFSET, NAME_OFFSET + head.readUInt16LE(26));
    return /^[^/\\]+\.veo[/\\]/.test(firstName);
  }
}
