// The functions of winhttp.dll that both a request and the search for a proxy need.
import { type Pointer, succeeded, systemLibrary } from '../system-library.ts';

const ACCESS_TYPE = { noProxy: 1, namedProxy: 3 };

export const winhttp = systemLibrary('winhttp');

const open = winhttp(
  'void * __stdcall WinHttpOpen(str16 agent, uint32 access, str16 proxy, str16 bypass, uint32 flags)',
) as (agent: string, access: number, proxy: string | null, bypass: string | null, flags: 0) => Pointer | null;
const setTimeouts = winhttp(
  'int __stdcall WinHttpSetTimeouts(void *handle, int resolve, int connect, int send, int receive)',
) as (handle: Pointer, ...milliseconds: [number, number, number, number]) => number;

export const closeHandle = winhttp('int __stdcall WinHttpCloseHandle(void *handle)') as (
  handle: Pointer,
) => number;

/** `proxy` is a host with its port. No step of a request waits longer than `timeout`. */
export function openSession(proxy: string | undefined, timeout: number): Pointer {
  // Nothing bypasses the proxy. WinHTTP would take whatever does for the intranet, and sign on to it.
  const session = succeeded(
    'WinHttpOpen',
    proxy === undefined
      ? open('Sealbench', ACCESS_TYPE.noProxy, null, null, 0)
      : open('Sealbench', ACCESS_TYPE.namedProxy, proxy, '<-loopback>', 0),
  );
  succeeded('WinHttpSetTimeouts', setTimeouts(session, timeout, timeout, timeout, timeout));
  return session;
}
