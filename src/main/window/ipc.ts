import { ipcMain, type IpcMainEvent, type WebContents } from 'electron';
import * as z from 'zod/mini';
import { SealbenchError } from '../../core/base/errors.ts';
import { settle } from '../../core/base/rpc.ts';
import { visible } from '../../core/base/text.ts';
import type { Events, Requests } from '../../contract/bridge.ts';
import { DROP_CHANNEL, EVENT_CHANNEL, REPLY_CHANNEL, REQUEST_CHANNEL } from '../../contract/channels.ts';
import { PAGE_URL } from './page.ts';
import type { HandlersOf } from '../../contract/request-types.ts';
import { REQUEST_SHAPES } from '../../contract/shapes/index.ts';

/** Answers the page, and only the page, after checking the shape of each request. */
export function serveRequests(page: WebContents, handlers: HandlersOf<Requests>): void {
  ipcMain.on(REQUEST_CHANNEL, (event, id: unknown, name: unknown, argument: unknown) => {
    const { sender } = event;
    void settle(() => {
      const request =
        typeof name === 'string' && Object.hasOwn(REQUEST_SHAPES, name)
          ? (name as keyof Requests)
          : undefined;
      const parsed = request && REQUEST_SHAPES[request].safeParse(argument);
      if (!isFrom(page, event) || !request || !parsed?.success) throw badRequest();
      return handlers[request](parsed.data as never);
    }).then((reply) => {
      if (!sender.isDestroyed()) sender.send(REPLY_CHANNEL, id, forDisplay(reply));
    });
  });
}

export function serveDrops(page: WebContents, open: (paths: string[]) => void): void {
  ipcMain.on(DROP_CHANNEL, (event, paths: unknown) => {
    const parsed = z.array(z.string()).safeParse(paths);
    if (isFrom(page, event) && parsed.success) open(parsed.data);
  });
}

export type Emit = <Name extends keyof Events>(name: Name, payload: Events[Name]) => void;

export function emitterFor(page: WebContents): Emit {
  return (name, payload) => {
    if (!page.isDestroyed()) page.send(`${EVENT_CHANNEL}:${name}`, forDisplay(payload));
  };
}

export function badRequest(): SealbenchError {
  return new SealbenchError(
    'usage',
    'The window asked for something that it may not. Start Sealbench again.',
  );
}

function isFrom(page: WebContents, { sender, senderFrame }: IpcMainEvent): boolean {
  return sender === page && senderFrame === page.mainFrame && senderFrame.url === PAGE_URL;
}

/** Makes hidden characters visible in every text on its way to the page. A `body` keeps its lines and tabs. */
function forDisplay(value: unknown, key?: string): unknown {
  if (typeof value === 'string')
    return key === 'body' ? value.replace(/[^\t\r\n]+/g, visible) : visible(value);
  if (Array.isArray(value)) return value.map((item) => forDisplay(item));
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([field, item]) => [field, forDisplay(item, field)]));
}
