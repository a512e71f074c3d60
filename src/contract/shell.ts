// Opening files, the menu and long work: what every screen has in common.
import type { Problem } from '../core/base/errors.ts';
import type { Progress } from '../core/base/task.ts';

/** A file that the user chose. The page names it by `id`, never by its path. */
export interface ChosenFile {
  id: string;
  name: string;
  folder: string;
}

export type Intent = 'sign' | 'check';

/** Files that came by a dialog, a drop or a double-click. */
export interface Opening {
  files: ChosenFile[];
  intent: Intent;
  isDropped?: true;
  /** Why some or all of what was opened is left out. */
  problem: Problem | null;
}

export const COMMANDS = [
  'sign',
  'check',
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
export const TASKS = ['key', 'sign', 'table', 'inspect', 'save', 'receive', 'prove', 'audit'] as const;
export type Task = (typeof TASKS)[number];

export interface ShellRequests {
  /** What Sealbench was started with. Later files come as events. */
  firstOpening(none: null): Opening | null;
  chooseFiles(intent: Intent): Opening | null;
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
