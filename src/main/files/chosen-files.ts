import path from 'node:path';
import { randomUUID } from '../../core/crypto/random.ts';
import type { ReportEntry } from '../../core/report/html-report.ts';
import type { Placement } from '../../core/sign/plan.ts';
import type { ChosenFile, FormatName } from '../../contract/bridge.ts';
import { badRequest } from '../window/ipc.ts';
import type { ShownFile } from '../../core/files/shown-file.ts';

/** What a file was chosen for. The page cannot put it to another use, such as writing over a source. */
export type Role = 'document' | 'content' | 'record' | 'key' | 'destination';

interface KnownFile {
  path: string;
  /** What the user knows it by. A copy of a signed file's content lies under another name. */
  name: string;
  role: Role;
  /** The file's state when it was last shown. */
  stamp?: string;
  /** For a destination: the handle of the file, and the format, that it was planned for. */
  plannedFor?: string;
  /** For a record of the repository, whose `path` is only where it would be saved. */
  recordId?: string;
  /** What its last check found. */
  entry?: ReportEntry;
  /** The document in it that was last shown. */
  shownContent?: { name: string; document: number | null };
  /** For a signed copy: where its original lies. */
  original?: string;
  /** For an original: where its signed copies lie, which signing it again replaces. */
  signedCopies?: Partial<Record<FormatName, string>>;
  /** The formats that it was found to fit. */
  formats?: FormatName[];
  /** Where the user wants its signed file. A whole path holds for one format. */
  movedTo?: Placement & { format: FormatName };
}

/** The only files that the page can speak of. */
export class ChosenFiles {
  readonly #files = new Map<string, KnownFile>();

  add(
    file: string,
    role: Role,
    { name = path.basename(file), ...known }: Partial<KnownFile> = {},
  ): ChosenFile {
    const id = randomUUID();
    this.#files.set(id, { ...known, path: file, name, role });
    return { id, name, folder: path.dirname(file) };
  }

  /** With no role named, any will do. */
  get(id: string, ...roles: Role[]): KnownFile {
    const file = this.#files.get(id);
    if (!file || (roles.length > 0 && !roles.includes(file.role))) throw badRequest();
    return file;
  }

  shown(id: string, ...roles: Role[]): ShownFile & { name: string } {
    const { path, name, stamp } = this.get(id, ...roles);
    if (stamp === undefined) throw badRequest();
    return { path, name, stamp };
  }
}
