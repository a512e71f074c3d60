import type { Archive } from '../common/archive.ts';
import type { ArchiveMember } from '../outline.ts';
import { Refusal } from '../common/refusal.ts';
import { decode, detectEncoding } from '../text/encoding.ts';

const MAX_FILE_TYPE_BYTES = 1024;
/** What Finder and Explorer add to a folder. */
const LITTER = /^__MACOSX\/|(?:^|\/)(?:\.DS_Store|Thumbs\.db|desktop\.ini)$/i;

export type DatasetType = 'CONTRACT' | 'SCHEDULE';

/** By which a dataset that has lost its FileType.txt is still known. */
const TELLING_TABLES: Record<DatasetType, string[]> = {
  CONTRACT: ['datasetconfiguration.json', 'controlaccounts.json'],
  SCHEDULE: ['tasks.json', 'taskscheduledata.json'],
};

export interface Container {
  /** By their names in lower case. */
  members: Map<string, ArchiveMember>;
  /** Not empty where someone has zipped the folder, and not its files. */
  folder: string;
  fileType: string | undefined;
}

export function fileTypeOf(type: DatasetType): string {
  return `IPMDAR_${type}_PERFORMANCE_DATASET/1.0`;
}

/** Undefined where the archive is no dataset of this type. */
export async function openContainer(archive: Archive, type: DatasetType): Promise<Container | undefined> {
  const files = archive.members.filter(({ name }) => !LITTER.test(name));
  const folders = files.map(({ name }) => name.replace(/[^/]*$/, ''));
  const top = folders.reduce((one, other) => (other.length < one.length ? other : one), folders[0] ?? '');
  const folder = folders.every((name) => name.startsWith(top)) ? top : '';
  const members = new Map(files.map((file) => [file.name.slice(folder.length).toLowerCase(), file]));
  const fileType = await readFileType(archive, members.get('filetype.txt'));
  const isOfType = fileType
    ? fileType.toUpperCase().split('/')[0] === fileTypeOf(type).split('/')[0]
    : TELLING_TABLES[type].every((table) => members.has(table));
  return isOfType ? { members, folder, fileType } : undefined;
}

async function readFileType(
  archive: Archive,
  member: ArchiveMember | undefined,
): Promise<string | undefined> {
  if (!member || member.size > MAX_FILE_TYPE_BYTES) return undefined;
  try {
    const bytes = await archive.unpack(member);
    const { name, start = 0 } = detectEncoding(bytes) ?? {};
    return decode(bytes.subarray(start), name).trim();
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}
