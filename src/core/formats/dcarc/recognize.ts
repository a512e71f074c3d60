import type { InputFile } from '../../files/input-file.ts';
import { ZipFault } from '../../zip/fault.ts';
import { directoryOf, isEntryName, withoutFolder } from './zip-profile.ts';

const LOCAL_HEADER_SIZE = 30;

/** Whether the bytes are meant as a DCARC Signed File, however badly. A workbook is a ZIP file too. */
export async function recognizes(input: InputFile): Promise<boolean> {
  const head = await input.read(0, 256);
  if (head.length < LOCAL_HEADER_SIZE || head.toString('latin1', 0, 2) !== 'PK') return false;
  try {
    const { entries } = await directoryOf(input);
    return (
      new Set(entries.map(({ name }) => withoutFolder(name).toLowerCase()).filter(isEntryName)).size >= 3
    );
  } catch (error) {
    if (!(error instanceof ZipFault)) throw error;
    // An unfinished download has no directory, but still has its first entry's name.
    return isEntryName(head.toString('latin1', LOCAL_HEADER_SIZE, LOCAL_HEADER_SIZE + head.readUInt16LE(26)));
  }
}
