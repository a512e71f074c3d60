// Puts the window together with all that answers it.
import { app, dialog } from 'electron';
import type { Cards } from './processes/cards.ts';
import { ChosenFiles } from './files/chosen-files.ts';
import type { Services } from './requests/services.ts';
import { Inbox } from './requests/inbox.ts';
import { serveDrops, serveRequests, emitterFor } from './window/ipc.ts';
import type { LaunchArguments } from './files/launch-arguments.ts';
import { installMenus } from './window/menu.ts';
import { PreviewClient } from './processes/preview-client.ts';
import { checkHandlers } from './requests/checking.ts';
import { shellHandlers } from './requests/shell.ts';
import { previewHandlers } from './requests/previews.ts';
import { repositoryHandlers } from './requests/repository.ts';
import { settingsHandlers } from './requests/settings.ts';
import { signHandlers } from './requests/signing.ts';
import { clearScratch } from '../core/files/scratch.ts';
import { RecentFiles } from './files/recent-files.ts';
import { ShownContent } from './files/shown-content.ts';
import { launchUtility } from './processes/utility-process.ts';
import { bringForward, createWindow, showPage } from './window/window.ts';
import { WorkerClient } from './processes/worker-client.ts';

export interface Workstation {
  /** Takes the files of a later double-click. */
  receive(launch: Pick<LaunchArguments, 'files' | 'sign'>): void;
  shutDown(): Promise<void>;
}

export function openWorkstation(launch: LaunchArguments): Workstation {
  clearScratch();
  const window = createWindow();
  const emit = emitterFor(window.webContents);
  let cards: Promise<Cards> | undefined;
  const loadCards = (): Promise<Cards> =>
    (cards ??= import('./processes/cards.ts').then(({ Cards }) => new Cards(window, emit, launch.module)));
  const files = new ChosenFiles();
  const services: Services = {
    window,
    emit,
    files,
    recent: new RecentFiles(),
    content: new ShownContent(files),
    worker: new WorkerClient(emit, loadCards),
    previews: new PreviewClient(() => launchUtility('preview')),
    cards: loadCards,
  };
  const inbox = new Inbox(services, launch.files, launch.sign ? 'sign' : undefined);
  services.previews.warmUp();

  serveRequests(window.webContents, {
    ...shellHandlers(services, inbox),
    ...previewHandlers(services),
    ...signHandlers(services),
    ...checkHandlers(services),
    ...repositoryHandlers(services, inbox),
    ...settingsHandlers(services),
  });
  serveDrops(window.webContents, (paths) => {
    inbox.deliver(paths, { isDropped: true });
  });
  installMenus(window, (command) => {
    emit('command', command);
  });
  // A report that is being printed has a hidden window, which must not keep the program alive.
  window.on('closed', () => {
    app.quit();
  });
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'clean-exit' || window.isDestroyed()) return;
    dialog.showErrorBox(
      'Sealbench',
      'The window stopped working. Start Sealbench again, and open your folder to see which files were signed.',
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
      await Promise.all([services.worker.shutDown(), services.previews.stop(), (await cards)?.close()]);
      clearScratch();
    },
  };
}
