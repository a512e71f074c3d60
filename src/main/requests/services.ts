import type { BrowserWindow } from 'electron';
import type { Cards } from '../processes/cards.ts';
import type { ChosenFiles } from '../files/chosen-files.ts';
import type { RecentFiles } from '../files/recent-files.ts';
import type { Emit } from '../window/ipc.ts';
import type { PreviewClient } from '../processes/preview-client.ts';
import type { ShownContent } from '../files/shown-content.ts';
import type { WorkerClient } from '../processes/worker-client.ts';

/** What the request handlers share. */
export interface Services {
  window: BrowserWindow;
  emit: Emit;
  files: ChosenFiles;
  recent: RecentFiles;
  content: ShownContent;
  worker: WorkerClient;
  previews: PreviewClient;
  /** Loaded late, so that the window does not wait for the certificate parser. */
  cards(): Promise<Cards>;
}
