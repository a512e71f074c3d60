import * as electron from 'electron';
import type { Bridge, Events } from '../contract/bridge.ts';
import { DROP_CHANNEL, EVENT_CHANNEL, REPLY_CHANNEL, REQUEST_CHANNEL } from '../contract/channels.ts';

// The DOM's own types would spread from here to all of the program.
declare const window: { addEventListener(type: 'drop', listener: (event: DropEvent) => void): void };
interface DropEvent extends Event {
  dataTransfer: { files: ArrayLike<File> } | null;
}

const { contextBridge, ipcRenderer } = electron;

const waiting = new Map<number, (reply: never) => void>();
let requestCount = 0;

ipcRenderer.on(REPLY_CHANNEL, (_event, id: number, reply) => {
  waiting.get(id)?.(reply as never);
  waiting.delete(id);
});

const bridge: Bridge = {
  request: (name, argument) =>
    new Promise((resolve) => {
      waiting.set(++requestCount, resolve);
      ipcRenderer.send(REQUEST_CHANNEL, requestCount, name, argument);
    }),
  on(name, listener) {
    // Electron's own event stays here: it would hand the page the whole of ipcRenderer.
    const relay = (_event: unknown, news: Events[typeof name]): void => {
      listener(news);
    };
    ipcRenderer.on(`${EVENT_CHANNEL}:${name}`, relay);
    return () => ipcRenderer.removeListener(`${EVENT_CHANNEL}:${name}`, relay);
  },
};
contextBridge.exposeInMainWorld('sealbench', bridge);

/** Electron 25 has the path on the file, and no `webUtils`. */
function pathOf(file: File & { path?: string }): string {
  return file.path ?? electron.webUtils.getPathForFile(file);
}

// Only a drop by the user's own hand counts. The page could make one up.
window.addEventListener('drop', (event) => {
  if (!event.isTrusted || !event.dataTransfer?.files.length) return;
  event.preventDefault();
  ipcRenderer.send(DROP_CHANNEL, Array.from(event.dataTransfer.files, pathOf));
});
