import * as z from 'zod/mini';
import type { ShapesOf } from '../request-types.ts';
import { COMMANDS, type ShellRequests, TASKS } from '../shell.ts';

export const SHELL_SHAPES: ShapesOf<ShellRequests> = {
  firstOpening: z.null(),
  chooseFiles: z.enum(['sign', 'check']),
  chooseFolder: z.null(),
  openAgain: z.uuid(),
  listRecent: z.null(),
  clearRecent: z.null(),
  offerCommands: z.array(z.enum(COMMANDS)),
  showInFolder: z.uuid(),
  cancel: z.enum(TASKS),
};
