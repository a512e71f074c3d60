// Chromium knows the system's proxy settings, PAC scripts and Windows sign-on included. Node does not.
import { net, type Session, session } from 'electron';
import { loadConfiguration } from '../../core/settings/index.ts';
import { type Exchange, receive, type Reply } from '../../core/trust/network/exchange.ts';
import { failurePhrase } from '../../core/trust/network/guard.ts';

let proxyInUse: string | null = null;

/** Apart from the page's session, which may reach nothing. */
function networkSession(): Session {
  return session.fromPartition('network', { cache: false });
}

export async function usesProxy(url: string): Promise<boolean> {
  const { proxy } = (await loadConfiguration()).settings;
  // Until one is set, the session is left as it started, which also honours Chromium's own switches.
  if (proxy !== proxyInUse) {
    await networkSession().setProxy(
      proxy === null
        ? { mode: 'system' }
        : { proxyRules: new URL(proxy).origin, proxyBypassRules: '<-loopback>' },
    );
    proxyInUse = proxy;
  }
  // A new session answers DIRECT until it has read the settings, and they may have changed since.
  await networkSession().forceReloadProxyConfig();
  return !(await networkSession().resolveProxy(url)).startsWith('DIRECT');
}

/** A string says why there is no reply. */
export function exchangeByProxy(exchange: Exchange): Promise<Reply | string> {
  const { url, post } = exchange;
  return receive(exchange, undefined, (receiver) => {
    const request = net.request({
      url,
      method: post ? 'POST' : 'GET',
      session: networkSession(),
      redirect: 'manual',
      credentials: 'omit',
    });
    request.on('error', receiver.fail);
    request.on('redirect', (status, _method, location) => {
      receiver.head(status, location);
    });
    request.on('response', (response) => {
      response.on('error', receiver.fail).on('end', receiver.end).on('data', receiver.data);
      receiver.head(response.statusCode, undefined, String(response.headers['content-length']));
    });
    if (post) request.setHeader('Content-Type', post.mediaType);
    request.end(post && Buffer.from(post.body));
    return () => {
      request.abort();
    };
  }).catch(failurePhrase);
}
