import { shell } from 'electron';
import * as z from 'zod/mini';
import type { Command, ShellRequests } from '../../contract/bridge.ts';
import type { Services } from './services.ts';
import { askToOpen } from '../window/dialogs.ts';
import type { Inbox } from './inbox.ts';
import { COMMANDS, enableCommands } from '../window/menu.ts';
import type { HandlersOf, ShapesOf } from '../../contract/request-types.ts';

export const SHELL_SHAPES: ShapesOf<ShellRequests> = {
  firstOpening: z.null(),
  chooseFiles: z.enum(['sign', 'check']),
  offerCommands: z.array(z.enum(Object.keys(COMMANDS) as Command[])),
  showInFolder: z.uuid(),
  cancel: z.enum(['key', 'sign', 'table', 'inspect', 'save', 'receive', 'prove', 'audit']),
};

export function shellHandlers({ window, files, worker }: Services, inbox: Inbox): HandlersOf<ShellRequests> {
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
