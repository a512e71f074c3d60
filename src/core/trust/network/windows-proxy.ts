import { takingTurns } from '../../base/turns.ts';
import { readProxySettings, runProxyScript } from '../../windows/winhttp/proxy-settings.ts';
import { DIRECT, isBypassed, type ProxyFinder, routesByWindows } from './proxy-list.ts';

/** Most networks have no script, and finding that out takes seconds. */
const RETRY_AFTER = 5 * 60_000;

const failedAt = new Map<string | null, number>();
const inTurn = takingTurns(1);

/** The named script, a script that is found on the network, and then the fixed proxy. */
export const proxyFromWindows: ProxyFinder = async (address) => {
  const url = new URL(address);
  const { script, detects, proxies, bypass } = readProxySettings();
  // Of the bypass list, only what it says of this computer holds for a script too.
  if (isBypassed(url, /<-loopback>/i.exec(bypass ?? '')?.[0] ?? null)) return [DIRECT];
  for (const source of [...(script ? [script] : []), ...(detects ? [null] : [])]) {
    const list = await inTurn(async () => {
      if (performance.now() - (failedAt.get(source) ?? -Infinity) < RETRY_AFTER) return undefined;
      return runProxyScript(source, address).catch(() => void failedAt.set(source, performance.now()));
    });
    if (list) return routesByWindows(url, list.proxies, '<-loopback>');
  }
  return routesByWindows(url, proxies, bypass);
};
