// Windows' proxy settings, as it holds them. Lists are in its own notation.
import { inBackground, loadKoffi, type Pointer, systemLibrary } from '../system-library.ts';
import { openSession, winhttp } from './api.ts';

const AUTOPROXY = { detect: 1, script: 2 };
const DETECT_BY_DHCP_AND_DNS = 3;
const SCRIPT_TIMEOUT = 5000;

const koffi = loadKoffi();
const AUTOPROXY_OPTIONS = koffi.struct({
  flags: 'uint32',
  detectFlags: 'uint32',
  script: 'str16',
  reserved: 'void *',
  alsoReserved: 'uint32',
  signOnIfChallenged: 'int',
});

const globalFree = systemLibrary('kernel32')('void * __stdcall GlobalFree(void *memory)') as (
  memory: Pointer,
) => unknown;
const getUserSettings = winhttp('int __stdcall WinHttpGetIEProxyConfigForCurrentUser(void *settings)') as (
  settings: Buffer,
) => number;
const getMachineSettings = winhttp('int __stdcall WinHttpGetDefaultProxyConfiguration(void *info)') as (
  info: Buffer,
) => number;
const getProxyForUrl = winhttp(
  'int __stdcall WinHttpGetProxyForUrl(void *session, str16 url, void *options, void *info)',
);

/** Both structures are a number and then strings, which Windows allocates and the caller frees. */
function resultWith(stringCount: number): {
  size: number;
  take(filled: Buffer): { flag: number; strings: (string | null)[] };
} {
  const [asText, asPointers] = ['str16', 'void *'].map((type) =>
    koffi.struct({ flag: 'uint32', strings: koffi.array(type, stringCount, 'Array') }),
  ) as [ReturnType<typeof koffi.struct>, ReturnType<typeof koffi.struct>];
  return {
    size: koffi.sizeof(asText),
    take(filled) {
      const result = koffi.decode(filled, asText) as { flag: number; strings: (string | null)[] };
      for (const pointer of (koffi.decode(filled, asPointers) as { strings: (Pointer | null)[] }).strings)
        if (pointer) globalFree(pointer);
      return result;
    },
  };
}
const USER_SETTINGS = resultWith(3);
const PROXY_INFO = resultWith(2);

export interface ProxyList {
  /** Null for none. */
  proxies: string | null;
  bypass: string | null;
}

export interface ProxySettings extends ProxyList {
  /** The address of a PAC script. */
  script: string | null;
  /** Whether to look for one on the network (WPAD). */
  detects: boolean;
}

/** The user's, as browsers follow them. Where those name no proxy, the machine's from `netsh winhttp` serves. */
export function readProxySettings(): ProxySettings {
  const user = Buffer.alloc(USER_SETTINGS.size);
  const { flag = 0, strings: [script = null, proxies = null, bypass = null] = [] } = getUserSettings(user)
    ? USER_SETTINGS.take(user)
    : {};
  const machine = Buffer.alloc(PROXY_INFO.size);
  const list = !proxies && getMachineSettings(machine) ? listIn(machine) : { proxies, bypass };
  return { ...list, script, detects: flag !== 0 };
}

/** It lives as long as the process, since it holds the script once that is downloaded. */
let scriptSession: Pointer | undefined;

/** What the script at this address, or else one that is found on the network, says of a URL. Throws where there is none. */
export async function runProxyScript(script: string | null, url: string): Promise<ProxyList> {
  const options = {
    flags: script === null ? AUTOPROXY.detect : AUTOPROXY.script,
    detectFlags: script === null ? DETECT_BY_DHCP_AND_DNS : 0,
    script,
    reserved: null,
    alsoReserved: 0,
    // Anyone on the network can answer a search for the script.
    signOnIfChallenged: 0,
  };
  const info = Buffer.alloc(PROXY_INFO.size);
  scriptSession ??= openSession(undefined, SCRIPT_TIMEOUT);
  await inBackground(
    'WinHttpGetProxyForUrl',
    getProxyForUrl,
    scriptSession,
    url,
    koffi.as(options, koffi.pointer(AUTOPROXY_OPTIONS)),
    info,
  );
  return listIn(info);
}

function listIn(info: Buffer): ProxyList {
  const [proxies = null, bypass = null] = PROXY_INFO.take(info).strings;
  return { proxies, bypass };
}
