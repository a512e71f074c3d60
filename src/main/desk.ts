import type { BrowserWindow } from 'electron';
import type { Cards } from './cards.ts';
import type { ChosenFiles } from './chosen-files.ts';
import type { Tell } from './ipc.ts';
import type { PreviewClient } from './preview-client.ts';
import type { ShownContent } from './shown-content.ts';
import type { WorkerClient } from './worker-client.ts';

/** What the answers to the page's requests have to work with. */
export interface Desk {
  window: BrowserWindow;
  tell: Tell;
  files: ChosenFiles;
  content: ShownContent;
  worker: WorkerClient;
  previews: PreviewClient;
  /** Loaded late, so that the window does not wait for the certificate parser. */
  cards(): Promise<Cards>;
}
