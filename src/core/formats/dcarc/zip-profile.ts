import { quote } from '../../base/text.ts';
import type { InputFile } from '../../files/input-file.ts';
import { readDirectory, type ZipDirectory, type ZipEntry } from '../../zip/directory.ts';
import { storageFault } from '../../zip/storage.ts';
import { ENTRY_NAMES } from './versions.ts';
import { asViolation, CLAUSE, Violation } from './violation.ts';

/** Enough to tell what a ZIP file is, and to name what is wrong with it. */
const MAX_ENTRIES_READ = 64;

const directories = new WeakMap<InputFile, Promise<ZipDirectory>>();

/** Read once, for recognizing a file and for inspecting it. */
export function directoryOf(input: InputFile): Promise<ZipDirectory> {
  const directory = directories.get(input) ?? readDirectory(input, MAX_ENTRIES_READ);
  directories.set(input, directory);
  return directory;
}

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
    ...entries.filter(({ name }) => isEntryName(name)).map((entry) => asViolation(storageFault(entry))),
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
