import { quote } from '../base/text.ts';
import type { ZipEntry } from './directory.ts';
import { ZipFault } from './fault.ts';

export const STORED = 0;
export const DEFLATED = 8;
/** Traditional encryption, strong encryption, and masked headers. */
export const ENCRYPTION_FLAGS = 0x0001 | 0x0040 | 0x2000;
const PATCH_FLAG = 0x0020;

/** Why the entry is not a plain file that can be read, if it is not. */
export function storageFault({ name, central }: ZipEntry): ZipFault | undefined {
  const entry = `The entry ${quote(name)}`;
  if (central.generalPurposeBitFlag & ENCRYPTION_FLAGS)
    return new ZipFault('entry-encrypted', `${entry} is encrypted, which is not allowed`);
  if (![STORED, DEFLATED].includes(central.compressionMethod) || central.generalPurposeBitFlag & PATCH_FLAG)
    return new ZipFault('entry-compression', `${entry} is compressed by a method other than Deflate`);
  const unixType = (central.externalFileAttributes >>> 16) & 0o170000;
  const isLinkOrFolder =
    unixType === 0o120000 || unixType === 0o040000 || central.externalFileAttributes & 0x10;
  return isLinkOrFolder
    ? new ZipFault('entry-not-a-file', `${entry} is a link or a folder, not a file`)
    : undefined;
}
