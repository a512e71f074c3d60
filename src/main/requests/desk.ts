import { shell } from 'electron';
import * as z from 'zod/mini';
import type { Command, DeskRequests } from '../../preload/bridge.ts';
import type { Desk } from '../desk.ts';
import { askToOpen } from '../dialogs.ts';
import type { Inbox } from '../inbox.ts';
import { COMMANDS, enableCommands } from '../menu.ts';
import type { HandlersOf, ShapesOf } from '../request-types.ts';

export const DESK_SHAPES: ShapesOf<DeskRequests> = {
  firstOpening: z.null(),
  chooseFiles: z.enum(['sign', 'check']),
  offerCommands: z.array(z.enum(Object.keys(COMMANDS) as Command[])),
  showInFolder: z.uuid(),
  cancel: z.enum(['key', 'sign', 'table', 'inspect', 'save', 'receive', 'prove', 'audit']),
};

export function deskHandlers({ window, files, worker }: Desk, inbox: Inbox): HandlersOf<DeskRequests> {
  return {
    firstOpening() {
      worker.warmUp();
      return inbox.first();
    },
    chooseFiles: async (intent) => inbox.open(await askToOpen(window, intent), intent),
    offerCommands: enableCommands,
    showInFolder(id) {
      shell.showItemInFolder(files.get(id, 'document').path);
    },
    cancel: (task) => worker.call('cancel', task),
  };
}
