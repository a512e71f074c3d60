import { takingTurns } from '../../base/turns.ts';
import { WindowsError } from '../../windows/system-library.ts';
import { WinHttpRequest } from '../../windows/winhttp/request.ts';
import { type Exchange, receive, type Receiver, type Reply } from './exchange.ts';
import { DownloadError, PROXY_SIGN_ON_STATUS } from './guard.ts';

const RESEND_REQUEST = 12032;
/** Negotiate can take this many legs, of which WinHTTP may leave any to its caller. */
const MAX_SENDS = 4;
const UNTRUSTED = 'has a TLS certificate that Windows does not trust';
const NO_TLS = `${UNTRUSTED}, or failed to agree on TLS`;
const FAILURES: Record<number, string> = {
  12002: 'did not answer in time',
  12007: 'could not be reached (its name, or that of the proxy, is not known)',
  12015: 'could not be reached (the proxy refused the sign-on)',
  12029: 'could not be reached (no connection)',
  12030: 'could not be reached (the connection broke off)',
  12044: 'wants a client certificate, which Sealbench never shows',
  12037: UNTRUSTED,
  12038: UNTRUSTED,
  12045: UNTRUSTED,
  12157: NO_TLS,
  12175: NO_TLS,
};

/** Each request holds a thread of the pool, which has four and also serves the disk. */
const inTurn = takingTurns(2);

export function exchangeByWindows(
  exchange: Exchange,
  proxy: URL | undefined,
  signal?: AbortSignal,
): Promise<Reply> {
  return new Promise((resolve, reject) => {
    // The caller hears of a timeout or a cancel at once. The turn lasts until Windows lets go of the thread.
    inTurn(async () => {
      signal?.throwIfAborted();
      const dropped = new AbortController();
      let running: Promise<void> | undefined;
      receive(exchange, signal, (receiver) => {
        running = run(exchange, proxy, receiver, dropped.signal).catch((error: unknown) => {
          const phrase = error instanceof WindowsError ? FAILURES[error.status] : undefined;
          receiver.fail(phrase === undefined ? (error as Error) : new DownloadError(phrase));
        });
        return () => {
          dropped.abort();
        };
      }).then(resolve, reject);
      await running;
    }).catch(reject);
  });
}

async function run(
  exchange: Exchange,
  proxy: URL | undefined,
  receiver: Receiver,
  dropped: AbortSignal,
): Promise<void> {
  const { post, silence } = exchange;
  const url = new URL(exchange.url);
  const login = Buffer.from(decodeURIComponent(`${url.username}:${url.password}`)).toString('base64');
  const headers = {
    ...(post && { 'Content-Type': post.mediaType }),
    ...(url.username !== '' && { Authorization: `Basic ${login}` }),
  };
  const request = new WinHttpRequest({
    url,
    proxy,
    headers,
    body: post && Buffer.from(post.body),
    timeout: silence,
  });
  try {
    let head = await send(request, dropped);
    // Once only: a refused sign-on that is repeated can lock the account.
    if (head.status === PROXY_SIGN_ON_STATUS && request.signOnToProxy()) head = await send(request, dropped);
    receiver.head(head.status, head.location, head.length);
    let size = 0;
    while (!dropped.aborted) {
      const chunk = await request.read();
      if (chunk.length === 0) break;
      size += chunk.length;
      receiver.data(chunk);
    }
    if (size < Number(head.length ?? 0))
      throw new DownloadError('could not be reached (the connection broke off)');
    receiver.end();
  } finally {
    request.close();
  }
}

async function send(request: WinHttpRequest, dropped: AbortSignal): ReturnType<WinHttpRequest['send']> {
  for (let count = 1; ; count++) {
    dropped.throwIfAborted();
    try {
      return await request.send();
    } catch (error) {
      if (count === MAX_SENDS || !(error instanceof WindowsError && error.status === RESEND_REQUEST))
        throw error;
    }
  }
}
