import { lookup } from 'node:dns/promises';
import { throwIfCancelled } from '../../base/task.ts';
import type { Exchange, ProxyFinder, Reply } from './exchange.ts';
import { checkedUrl, checkResolved, DownloadError, failurePhrase, hostOf, type Reach } from './guard.ts';
import { exchangeByNode, lookUpPublic, proxyFromEnvironment } from './node-http.ts';

const MAX_REDIRECTS = 4;
const REDIRECTS = [301, 302, 303, 307, 308];

export interface Download extends Exchange {
  reach: Reach;
}

/** The body of a successful answer. Any failure but a cancel is a DownloadError. */
export async function download(
  request: Download,
  signal?: AbortSignal,
  findProxy: ProxyFinder = proxyFromEnvironment,
): Promise<Buffer> {
  const deadline = Date.now() + request.patience;
  let { reach } = request;
  try {
    let url = checkedUrl(request.url, reach);
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      throwIfCancelled(signal);
      const { status, location, body } = await send(
        { ...request, url: url.href, reach, patience: Math.max(deadline - Date.now(), 1) },
        findProxy,
        signal,
      );
      if (status === 200) return Buffer.from(body.buffer, body.byteOffset, body.length);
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

async function send(
  request: Download,
  findProxy: ProxyFinder,
  signal: AbortSignal | undefined,
): Promise<Reply> {
  const throughProxy = await findProxy(request.url);
  if (!throughProxy)
    return exchangeByNode(request, request.reach === 'public' ? { lookup: lookUpPublic } : {}, signal);
  // The proxy does the real look-up. Behind one, this computer often cannot resolve public names at all.
  if (request.reach === 'public')
    checkResolved(await lookup(hostOf(new URL(request.url)), { all: true }).catch(() => []));
  return throughProxy(request, signal);
}
