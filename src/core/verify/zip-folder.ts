// Signed files are mailed in ZIP files. Such a ZIP file is taken as a folder.
import path from 'node:path';
import { SealbenchError } from '../base/errors.ts';
import { throwIfCancelled } from '../base/task.ts';
import { quote } from '../base/text.ts';
import { BUNDLE_EXTENSION, isBundle } from '../evidence/recognize.ts';
import type { InputFile } from '../files/input-file.ts';
import { formatByName, formatOf, signedExtensions } from '../formats/index.ts';
import { type Finding, finding } from '../report/findings.ts';
import { readDirectory, type ZipDirectory, type ZipEntry } from '../zip/directory.ts';
import { ZipFault } from '../zip/fault.ts';
import { checkLayout } from '../zip/layout.ts';
import { cannotUnpack, MAX_MEMBER_IN_MEMORY, membersOf, placesOf, useMember } from '../zip/members.ts';

const MAX_ENTRIES = 10_000;
const MAX_UNPACKED_BYTES = 4 * 2 ** 30;
const MAX_NAMES_SHOWN = 3;
/** Office and OpenDocument files are ZIP files too. A signed picture in one says nothing of the document. */
const DOCUMENT_PART = /^(?:\[Content_Types\]\.xml|mimetype)$/i;
/** Nor does a signed file in what is left of a .dcarcsf file or an evidence bundle. */
const SIGNED_FILE_PART = /(?:^|[/\\])(?:content|signature|sealbench-evidence\.json)$/i;

export interface ZipFolder {
  /** Every file, by its path below the ZIP file. */
  members: Map<string, ZipEntry>;
  /** Those that get a report: the signed files, and any that would otherwise hide among them. */
  signed: string[];
  /** Names the files that get no report, so that nobody takes them for checked. */
  warning: Finding | undefined;
}

/** `unchecked`: it cannot be unpacked, or is a ZIP file of signed files in its turn. */
type Kind = 'signed' | 'unchecked' | 'plain';

/** Each member is opened by its path, and must not cost a reading of the whole archive. */
let latest: { key: string; folder: ZipFolder | undefined } | undefined;

/** Undefined for anything but a ZIP file that holds signed files and is not one itself. */
export async function zipFolderOf(input: InputFile, signal?: AbortSignal): Promise<ZipFolder | undefined> {
  const key = `${input.stamp}:${input.path}`;
  if (latest?.key === key) return latest.folder;
  const folder = await readFolder(input, signal);
  latest = { key, folder };
  return folder;
}

export async function isSigned(input: InputFile): Promise<boolean> {
  return (await isBundle(input)) || (await formatOf(input)) !== undefined;
}

/** By the names alone, for whoever has given a ZIP file where one signed file is meant. */
export async function firstSignedName(input: InputFile): Promise<string | undefined> {
  return [...membersOf((await directoryOf(input))?.entries ?? []).keys()].find(isNamedAsSigned);
}

async function readFolder(zip: InputFile, signal: AbortSignal | undefined): Promise<ZipFolder | undefined> {
  const directory = await directoryOf(zip);
  if (!directory) return undefined;
  const members = membersOf(directory.entries);
  if (isPastLimits(directory)) {
    if (![...members.keys()].some(isNamedAsSigned)) return undefined;
    throw new SealbenchError(
      'file-failed',
      `${quote(zip.path)} holds more than ${MAX_ENTRIES.toLocaleString('en-US')} files or ${MAX_UNPACKED_BYTES / 2 ** 30} GB, which is more than Sealbench unpacks. Unpack it, and check the folder.`,
    );
  }

  const kinds = new Map<string, Kind>();
  for (const [name, entry] of members)
    if (isWorthUnpacking(name, entry)) kinds.set(name, await kindOf(zip, name, entry, signal));
  if (![...kinds.values()].includes('signed')) return undefined;
  for (const [name, entry] of members)
    if (!kinds.has(name)) kinds.set(name, await kindOf(zip, name, entry, signal));

  const places = new Set(
    [...members].flatMap(([name, entry]) => (kinds.get(name) === 'signed' ? placesOf(entry) : [])),
  );
  const [signed, others]: [string[], string[]] = [[], []];
  for (const [name, entry] of members) {
    const isTwin = placesOf(entry).some((place) => places.has(place));
    (kinds.get(name) === 'plain' && !isTwin ? others : signed).push(name);
  }
  // Whoever unpacks it must find the files that were verified.
  await checkLayout(zip, directory, { allowsUnicodeNames: true }).catch((error: unknown) => {
    throw error instanceof ZipFault ? cannotUnpack(zip.path, error) : error;
  });
  return { members, signed, warning: warningOf(others) };
}

async function directoryOf(input: InputFile): Promise<ZipDirectory | undefined> {
  // A viewer would show a ZIP file that is named a.pdf as a PDF, and not as the files that were verified.
  if (hasSignedExtension(input.path) && !/\.zip$/i.test(input.path)) return undefined;
  if ((await input.read(0, 2)).toString() !== 'PK' || (await isSigned(input))) return undefined;
  const directory = await readDirectory(input, MAX_ENTRIES).catch((error: unknown) => {
    if (error instanceof ZipFault) return undefined;
    throw error;
  });
  return directory?.entries.some(({ name }) => DOCUMENT_PART.test(name) || SIGNED_FILE_PART.test(name))
    ? undefined
    : directory;
}

function isPastLimits({ entries, isWhole }: ZipDirectory): boolean {
  return (
    !isWhole || entries.reduce((sum, { central }) => sum + central.uncompressedSize, 0) > MAX_UNPACKED_BYTES
  );
}

function isNamedAsSigned(name: string): boolean {
  return formatByName(name) !== undefined || name.toLowerCase().endsWith(BUNDLE_EXTENSION);
}

function hasSignedExtension(name: string): boolean {
  return signedExtensions().includes(path.extname(name).slice(1).toLowerCase());
}

/** Until a signed file has turned up, this may be any large ZIP file. */
function isWorthUnpacking(name: string, { central }: ZipEntry): boolean {
  return (
    central.uncompressedSize <= MAX_MEMBER_IN_MEMORY || hasSignedExtension(name) || isNamedAsSigned(name)
  );
}

async function kindOf(zip: InputFile, name: string, entry: ZipEntry, signal?: AbortSignal): Promise<Kind> {
  if (isNamedAsSigned(name)) return 'signed';
  const look = async (member: InputFile): Promise<Kind> => {
    if (await isSigned(member)) return 'signed';
    return (await firstSignedName(member)) === undefined ? 'plain' : 'unchecked';
  };
  return useMember(zip, entry, name, look, signal).catch(() => {
    throwIfCancelled(signal);
    return 'unchecked';
  });
}

function warningOf(others: readonly string[]): Finding | undefined {
  if (others.length === 0) return undefined;
  const names = others.slice(0, MAX_NAMES_SHOWN).map(quote).join(', ');
  const more = others.length > MAX_NAMES_SHOWN ? ` and ${others.length - MAX_NAMES_SHOWN} more` : '';
  return finding(
    'unsigned-in-zip',
    `The ZIP file also holds ${names}${more}, with no signature that Sealbench checks. This verdict does not cover ${others.length === 1 ? 'it' : 'them'}.`,
  );
}
