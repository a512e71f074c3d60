// Off Windows, only Chromium knows the desktop's proxy settings. It is asked the way, and sends nothing itself.
import { session } from 'electron';

/** In the notation of a PAC script. */
export async function resolveProxy(url: string): Promise<string> {
  // Apart from the page's session, which may reach nothing.
  const network = session.fromPartition('network', { cache: false });
  // A new session answers DIRECT until it has read the settings, and they may have changed since.
  await network.forceReloadProxyConfig();
  return network.resolveProxy(url);
}
