import { isUtf8 } from 'node:buffer';
import { ntfsNameFault } from '../../files/ntfs-name.ts';
import { quote } from '../../base/text.ts';
import { type EntryName, type FormatVersion, VERSIONS } from './versions.ts';
import { CLAUSE, Violation } from './violation.ts';

const TYPE_LINE = 'type: dcarc_signed_file/xml';
const BYTE_ORDER_MARK = '\ufeff';

export function decodeText(bytes: Buffer, entry: EntryName): string {
  // UTF-16 without a byte-order mark is also well-formed UTF-8, but for its zero bytes.
  if (!isUtf8(bytes) || bytes.includes(0)) {
    throw new Violation('text-encoding', CLAUSE.encoding, `The entry "${entry}" is not UTF-8 text`);
  }
  const text = bytes.toString();
  return text.startsWith(BYTE_ORDER_MARK) ? text.slice(1) : text;
}

export function writeVersion({ number }: FormatVersion): Buffer {
  return Buffer.from(`${TYPE_LINE}\r\nversion: ${number}\r\n`);
}

export function readVersion(bytes: Buffer): FormatVersion {
  const [type, versionLine = ''] = decodeText(bytes, 'version').split(/\r\n|\r|\n/, 2);
  const number = /^version: (\d{1,9}(?:\.\d{1,9}){3})$/.exec(versionLine)?.[1];
  const known = VERSIONS.find((version) => version.number === number);
  if (type === TYPE_LINE && known) return known;

  const newest = (VERSIONS.at(-1) ?? VERSIONS[0]).number;
  if (type?.startsWith('type: dcarc_signed_file/') && number !== undefined && isLater(number, newest)) {
    throw new Violation(
      'version-later',
      CLAUSE.version,
      `The file follows version ${number}, a later version of the format than the ${newest} that this Sealbench can check`,
      'Update Sealbench, or ask the sender for a file of the earlier version.',
    );
  }
  throw new Violation(
    'version-malformed',
    CLAUSE.version,
    `The entry "version" does not start with the lines "${TYPE_LINE}" and "version: ${newest}"`,
  );
}

function isLater(number: string, than: string): boolean {
  const sortable = (version: string): string => version.replace(/\d+/g, (part) => part.padStart(9, '0'));
  return sortable(number) > sortable(than);
}

export function writeFilename(name: string): Buffer {
  // A reader would take a name's own first mark for the encoding's.
  return Buffer.from(name.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK + name : name);
}

export function readFilename(bytes: Buffer): string {
  const name = decodeText(bytes, 'filename').replace(/(?:\r\n|\r|\n)$/, '');
  const fault = ntfsNameFault(name);
  if (fault === undefined) return name;
  throw new Violation(
    'name-forbidden',
    CLAUSE.filename,
    `The stored file name ${quote(name)} ${fault}, which a name on NTFS may not`,
  );
}
