// Which addresses a certificate may send us to. These are pure functions: nothing here connects.
import ipaddr from 'ipaddr.js';
import { messageOf } from '../../base/errors.ts';
import { systemCode } from '../../files/file-error.ts';
import { visible } from '../../base/text.ts';

/** `public` is for an address that a stranger wrote. `any` is for one from a trusted issuer or from the user. */
export type Reach = 'public' | 'any';

/** Its message says why nothing was fetched, as a phrase that follows the address. */
export class DownloadError extends Error {}

export function failurePhrase(error: unknown): string {
  return error instanceof DownloadError
    ? error.message
    : `could not be reached (${visible(systemCode(error) ?? messageOf(error))})`;
}

export const PROXY_SIGN_ON_STATUS = 407;

const NOT_PUBLIC = 'is a local or private address';
const LOCAL_NAME = /^[^.]*$|\.(?:localhost|local|localdomain|internal|intranet|lan|home|corp|arpa)$/;
const GLOBAL_IPV6 = ipaddr.parseCIDR('2000::/3');

function isPublicAddress(text: string): boolean {
  if (!ipaddr.isValid(text)) return false;
  const address = ipaddr.process(text);
  return address.range() === 'unicast' && (address.kind() === 'ipv4' || address.match(GLOBAL_IPV6));
}

export function hostOf(url: URL): string {
  return url.hostname.replace(/^\[|\]$|\.+$/g, '');
}

/** Judges what the address itself shows. What a name resolves to is judged on connecting. */
export function checkedUrl(address: string, reach: Reach, base?: URL): URL {
  let url;
  try {
    url = new URL(address, base);
  } catch {
    throw new DownloadError('is not a web address');
  }
  if (url.protocol !== 'http:' && url.protocol !== 'https:')
    throw new DownloadError('is not an HTTP address');
  if (reach === 'any') return url;
  if (url.username !== '' || url.password !== '' || url.port !== '')
    throw new DownloadError('has a login or an unusual port');
  const host = hostOf(url);
  if (ipaddr.isValid(host) ? !isPublicAddress(host) : LOCAL_NAME.test(host))
    throw new DownloadError(NOT_PUBLIC);
  return url;
}

export function checkResolved(addresses: readonly { address: string }[]): void {
  if (!addresses.every(({ address }) => isPublicAddress(address))) throw new DownloadError(NOT_PUBLIC);
}
