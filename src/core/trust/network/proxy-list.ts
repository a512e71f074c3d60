// Proxies as systems list them. These are pure functions: nothing here connects.
import { hostOf } from './guard.ts';

/** A proxy's URL, or this. */
export const DIRECT = 'direct';

/** The ways to an address, in the order in which to try them. */
export type ProxyFinder = (url: string) => Promise<string[]>;

/** From Windows' notation: `host:port` or `scheme=host:port`, parted by semicolons or spaces. */
export function routesByWindows(url: URL, proxies: string | null, bypass: string | null): string[] {
  if (isBypassed(url, bypass)) return [DIRECT];
  const routes = itemsOf(proxies).flatMap((item) => {
    const [, scheme, address = ''] = /^(?:(\w+)=)?(?:\w+:\/\/)?(.*)$/.exec(item) ?? [];
    return scheme === undefined || `${scheme}:` === url.protocol ? `http://${address}` : [];
  });
  return routes.length > 0 ? routes : [DIRECT];
}

/** This computer is reached directly unless the list says `<-loopback>`. `<local>` is any name without a period. */
export function isBypassed(url: URL, bypass: string | null): boolean {
  const host = hostOf(url);
  const patterns = itemsOf(bypass);
  if (/^(?:localhost|127\.[\d.]+|::1)$/.test(host) && !patterns.includes('<-loopback>')) return true;
  const port = url.port || (url.protocol === 'https:' ? '443' : '80');
  const spellings = [url.hostname, `${url.hostname}:${port}`].flatMap((each) => [
    each,
    `${url.protocol}//${each}`,
  ]);
  return patterns.some((pattern) => {
    if (pattern === '<local>') return !/[.:]/.test(host);
    const literals = pattern
      .replace(/^\./, '*.')
      .split('*')
      .map((part) => part.replace(/\W/g, '\\$&'));
    return spellings.some((spelling) => new RegExp(`^${literals.join('.*')}$`).test(spelling));
  });
}

/** From the notation of a PAC script, in which Chromium answers: `PROXY host:port; DIRECT`. */
export function routesByChromium(list: string): string[] {
  return list.split(';').map((item) => {
    const [kind = '', address] = item.trim().toLowerCase().split(/\s+/);
    return address === undefined ? DIRECT : `${kind === 'proxy' ? 'http' : kind}://${address}`;
  });
}

function itemsOf(list: string | null): string[] {
  return list?.toLowerCase().match(/[^;\s]+/g) ?? [];
}
