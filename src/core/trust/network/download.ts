import { lookup } from 'node:dns/promises';
import { getProxyForUrl } from 'proxy-from-env';
import { throwIfCancelled, unlessCancelled } from '../../base/task.ts';
import type { Exchange, Reply } from './exchange.ts';
import {
  checkedUrl,
  checkResolved,
  DownloadError,
  failurePhrase,
  hostOf,
  PROXY_SIGN_ON_STATUS,
  type Reach,
} from './guard.ts';
import { exchangeByNode } from './node-http.ts';
import { DIRECT, type ProxyFinder } from './proxy-list.ts';

const IS_WINDOWS = process.platform === 'win32';
const MAX_ROUTES = 3;
const MAX_REDIRECTS = 4;
const REDIRECTS = [301, 302, 303, 307, 308];

export interface Download extends Exchange {
  reach: Reach;
}

/** HTTP_PROXY, HTTPS_PROXY or ALL_PROXY with NO_PROXY, in either case. Where none applies, Windows' own settings. */
export const findProxyByDefault: ProxyFinder = async (url) => {
  const isNamed = [url.startsWith('https:') ? 'HTTPS_PROXY' : 'HTTP_PROXY', 'ALL_PROXY'].some(
    (name) => process.env[name],
  );
  if (IS_WINDOWS && !isNamed) return (await import('./windows-proxy.ts')).proxyFromWindows(url);
  return [getProxyForUrl(url) || DIRECT];
};

/** The body of a successful answer. Any failure but a cancel is a DownloadError. */
export async function download(
  request: Download,
  signal?: AbortSignal,
  findProxy: ProxyFinder = findProxyByDefault,
): Promise<Buffer> {
  const deadline = Date.now() + request.patience;
  let { reach } = request;
  try {
    let url = checkedUrl(request.url, reach);
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      throwIfCancelled(signal);
      const routes = await within(deadline - Date.now(), findProxy(url.href), signal);
      const { status, location, body } = await sendByAny(
        routes,
        { ...request, url: url.href, reach },
        deadline,
        signal,
      );
      if (status === 200) return Buffer.from(body.buffer, body.byteOffset, body.length);
      if (status === PROXY_SIGN_ON_STATUS)
        throw new DownloadError(
          'could not be reached (the proxy wants a sign-on that Sealbench cannot give)',
        );
      if (!REDIRECTS.includes(status) || location === undefined)
        throw new DownloadError(`answered with HTTP status ${status}`);
      // No one signed a redirect, so one to another server has a stranger's reach.
      if (checkedUrl(location, 'any', url).host !== url.host) reach = 'public';
      url = checkedUrl(location, reach, url);
    }
    throw new DownloadError('redirected too often');
  } catch (error) {
    throwIfCancelled(signal);
    throw new DownloadError(failurePhrase(error));
  }
}

/** The first answer by any of the routes. Where there is none, the first failure is the one to tell. */
async function sendByAny(
  routes: readonly string[],
  request: Download,
  deadline: number,
  signal?: AbortSignal,
): Promise<Reply> {
  let failure: unknown;
  for (const route of routes.slice(0, MAX_ROUTES)) {
    try {
      const patience = Math.max(deadline - Date.now(), 1);
      return await send({ ...request, patience }, route === DIRECT ? undefined : new URL(route), signal);
    } catch (error) {
      throwIfCancelled(signal);
      failure ??= error;
    }
  }
  throw failure;
}

async function send(request: Download, proxy: URL | undefined, signal?: AbortSignal): Promise<Reply> {
  if (proxy && !/^https?:$/.test(proxy.protocol))
    throw new DownloadError('could not be reached (Sealbench can use only an HTTP proxy, not SOCKS)');
  const url = new URL(request.url);
  // Plain HTTP with no proxy needs nothing of Windows, and only Node lets the guard see the address that is connected to.
  const needsWindows = IS_WINDOWS && (proxy ? proxy.protocol === 'http:' : url.protocol === 'https:');
  // Someone else does the real look-up. Behind a proxy, this computer often cannot resolve public names at all.
  // Without one, a name that changes its answer leads to a server whose TLS certificate does not bear it.
  if (request.reach === 'public' && (proxy ?? needsWindows)) {
    const addresses = lookup(hostOf(url), { all: true });
    checkResolved(await within(request.patience, proxy ? addresses.catch(() => []) : addresses, signal));
  }
  if (!needsWindows) return exchangeByNode(request, proxy, request.reach, signal);
  const { exchangeByWindows } = await import('./windows-http.ts');
  // It may first have to wait for its turn.
  return unlessCancelled(exchangeByWindows(request, proxy, signal), signal);
}

/** Stops waiting for a look-up, which cannot itself be interrupted. */
async function within<T>(milliseconds: number, lookUp: Promise<T>, signal?: AbortSignal): Promise<T> {
  let timer;
  const late = new Promise<never>((_resolve, reject) => {
    timer = setTimeout(
      reject,
      milliseconds,
      new DownloadError('could not be reached (the way to it was not found in time)'),
    );
  });
  try {
    return await unlessCancelled(Promise.race([lookUp, late]), signal);
  } finally {
    clearTimeout(timer);
  }
}
