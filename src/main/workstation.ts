// Puts the window together with all that answers it.
import { app, dialog } from 'electron';
import type { Cards } from './cards.ts';
import { ChosenFiles } from './chosen-files.ts';
import type { Desk } from './desk.ts';
import { Inbox } from './inbox.ts';
import { serveDrops, serveRequests, tellerOf } from './ipc.ts';
import type { LaunchArguments } from './launch-arguments.ts';
import { installMenus } from './menu.ts';
import { PreviewClient } from './preview-client.ts';
import { CHECK_SHAPES, checkHandlers } from './requests/checking.ts';
import { DESK_SHAPES, deskHandlers } from './requests/desk.ts';
import { PREVIEW_SHAPES, previewHandlers } from './requests/previews.ts';
import { REPOSITORY_SHAPES, repositoryHandlers } from './requests/repository.ts';
import { SETTINGS_SHAPES, settingsHandlers } from './requests/settings.ts';
import { SIGN_SHAPES, signHandlers } from './requests/signing.ts';
import { clearScratch } from './scratch.ts';
import { ShownContent } from './shown-content.ts';
import { launchUtility } from './utility-process.ts';
import { bringForward, createWindow, showPage } from './window.ts';
import { WorkerClient } from './worker-client.ts';

export interface Workstation {
  /** Takes the files of a later double-click. */
  receive(launch: Pick<LaunchArguments, 'files' | 'sign'>): void;
  shutDown(): Promise<void>;
}

export function openWorkstation(launch: LaunchArguments): Workstation {
  clearScratch();
  const window = createWindow();
  const tell = tellerOf(window.webContents);
  let cards: Promise<Cards> | undefined;
  const loadCards = (): Promise<Cards> =>
    (cards ??= import('./cards.ts').then(({ Cards }) => new Cards(window, tell, launch.module)));
  const files = new ChosenFiles();
  const desk: Desk = {
    window,
    tell,
    files,
    content: new ShownContent(files),
    worker: new WorkerClient(tell, loadCards),
    previews: new PreviewClient(() => launchUtility('preview')),
    cards: loadCards,
  };
  const inbox = new Inbox(desk, launch.files, launch.sign ? 'sign' : undefined);
  desk.previews.warmUp();

  serveRequests(
    window.webContents,
    {
      ...DESK_SHAPES,
      ...PREVIEW_SHAPES,
      ...SIGN_SHAPES,
      ...CHECK_SHAPES,
      ...REPOSITORY_SHAPES,
      ...SETTINGS_SHAPES,
    },
    {
      ...deskHandlers(desk, inbox),
      ...previewHandlers(desk),
      ...signHandlers(desk),
      ...checkHandlers(desk),
      ...repositoryHandlers(desk, inbox),
      ...settingsHandlers(desk),
    },
  );
  serveDrops(window.webContents, (paths) => {
    inbox.deliver(paths, { isDropped: true });
  });
  installMenus(window, (command) => {
    tell('command', command);
  });
  // A report that is being printed has a hidden window, which must not keep the program alive.
  window.on('closed', () => {
    app.quit();
  });
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'clean-exit' || window.isDestroyed()) return;
    dialog.showErrorBox(
      'Sealbench',
      'The window stopped working. Your files are unharmed. Start Sealbench again.',
    );
    app.quit();
  });
  showPage(window);

  return {
    receive({ files, sign }) {
      if (window.isDestroyed()) return;
      bringForward(window);
      inbox.deliver(files, sign ? { intent: 'sign' } : {});
    },
    async shutDown() {
      await Promise.all([desk.worker.shutDown(), desk.previews.stop(), (await cards)?.close()]);
      clearScratch();
    },
  };
}
