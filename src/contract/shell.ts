// Opening files, the menu and long work: what every screen has in common.
import type { Problem } from '../core/base/errors.ts';
import type { Progress } from '../core/base/task.ts';
import type { FormatName } from '../core/report/report.ts';

/** A file that the user chose. The page names it by `id`, never by its path. */
export interface ChosenFile {
  id: string;
  name: string;
  folder: string;
}

export type Intent = 'sign' | 'check';

/** A file, and the file whose name says that it is its signed copy. */
export interface Pair {
  original: ChosenFile;
  /** It carries a signature of its own, as a PDF may. */
  isOriginalSigned: boolean;
  signed: ChosenFile;
  format: FormatName;
}

/** Files that came by a dialog, a drop or a double-click. */
export interface Opening {
  files: ChosenFile[];
  /** A signed copy that lies in the output folder is not among `files`. */
  pairs?: Pair[];
  /** For `openAgain`. */
  origin?: string;
  intent: Intent;
  isDropped?: true;
  /** Why some or all of what was opened is left out. */
  problem: Problem | null;
}

export const COMMANDS = [
  'sign',
  'check',
  'folder',
  'home',
  'repository',
  'save-content',
  'save-package',
  'save-report',
  'settings',
  'diagnostics',
] as const;
export type Command = (typeof COMMANDS)[number];

/** Long work. One of each kind runs at a time, and starting another cancels it. */
export const TASKS = [
  'key',
  'sign',
  'table',
  'compare',
  'inspect',
  'save',
  'receive',
  'prove',
  'audit',
] as const;
export type Task = (typeof TASKS)[number];

export interface ShellRequests {
  /** What Sealbench was started with. Later files come as events. */
  firstOpening(none: null): Opening | null;
  chooseFiles(intent: Intent): Opening | null;
  chooseFolder(none: null): Opening | null;
  /** Opens, as it is now, a recent file or folder or the origin of an earlier opening. */
  openAgain(id: string): Opening | null;
  /** Empty where the settings keep no list. */
  listRecent(none: null): ChosenFile[];
  clearRecent(none: null): void;
  /** The menu enables these, and no others. */
  offerCommands(commands: Command[]): void;
  showInFolder(file: string): void;
  cancel(task: Task): void;
}

export interface ShellEvents {
  opened: Opening;
  command: Command;
  progress: Progress & { task: Task };
}
