import { quote } from '../../base/text.ts';
import { ENTRY_NAMES } from './versions.ts';
import { CLAUSE, Violation } from './violation.ts';
import type { ZipEntry } from './zip-directory.ts';

export const STORED = 0;
const DEFLATED = 8;
/** Traditional encryption, strong encryption, and masked headers. */
export const ENCRYPTION_FLAGS = 0x0001 | 0x0040 | 0x2000;
const PATCH_FLAG = 0x0020;

export function isEntryName(name: string): boolean {
  return (ENTRY_NAMES as readonly string[]).includes(name);
}

export function withoutFolder(name: string): string {
  return name.split(/[/\\]/).at(-1) ?? name;
}

/** Why the entries are not exactly the four plain files of clause 2.2.1.1: the first fault of each kind. */
export function profileViolations(entries: readonly ZipEntry[]): Violation[] {
  const names = entries.map(({ name }) => name);
  const inFolder = names.find((name) => !isEntryName(name) && isEntryName(withoutFolder(name)));
  if (inFolder !== undefined) {
    return [
      new Violation(
        'entry-in-folder',
        CLAUSE.archive,
        `The entry ${quote(inFolder)} sits in a folder, which is not allowed`,
      ),
    ];
  }
  const faults = [
    ...names.map((name, index) => nameViolation(name, names.indexOf(name) < index)),
    ...ENTRY_NAMES.filter((name) => !names.includes(name)).map(
      (name) => new Violation('entry-missing', CLAUSE.archive, `The entry "${name}" is missing`),
    ),
    ...entries.filter(({ name }) => isEntryName(name)).map(storageViolation),
  ].filter((fault) => !!fault);
  return faults.filter(
    (fault, index) => faults.findIndex(({ finding }) => finding.code === fault.finding.code) === index,
  );
}

function nameViolation(name: string, repeated: boolean): Violation | undefined {
  if (!isEntryName(name)) {
    return new Violation(
      'entry-extra',
      CLAUSE.archive,
      `The file holds an extra entry, ${quote(name)}; only four are allowed`,
    );
  }
  if (!repeated) return undefined;
  return new Violation(
    'entry-duplicate',
    CLAUSE.archive,
    `More than one entry is named ${quote(name)}, so programs could show different things`,
  );
}

export function storageViolation({ name, central }: ZipEntry): Violation | undefined {
  const entry = `The entry ${quote(name)}`;
  if (central.generalPurposeBitFlag & ENCRYPTION_FLAGS) {
    return new Violation('entry-encrypted', CLAUSE.archive, `${entry} is encrypted, which is not allowed`);
  }
  if (![STORED, DEFLATED].includes(central.compressionMethod) || central.generalPurposeBitFlag & PATCH_FLAG) {
    return new Violation(
      'entry-compression',
      CLAUSE.archive,
      `${entry} is compressed by a method other than Deflate`,
    );
  }
  const unixType = (central.externalFileAttributes >>> 16) & 0o170000;
  const isLinkOrFolder =
    unixType === 0o120000 || unixType === 0o040000 || central.externalFileAttributes & 0x10;
  return isLinkOrFolder
    ? new Violation('entry-not-a-file', CLAUSE.archive, `${entry} is a link or a folder, not a file`)
    : undefined;
}
