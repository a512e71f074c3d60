// One HTTP request by WinHTTP, which trusts Windows' roots. It follows no redirect, keeps no cookie, shows no client
// certificate, and signs on to nothing until `signOnToProxy`.
import {
  inBackground,
  loadKoffi,
  type Out,
  type Pointer,
  succeeded,
  systemLibrary,
  wideText,
} from '../system-library.ts';
import { closeHandle, openSession, winhttp } from './api.ts';

const FLAG = { secure: 0x800000, pathIsEscaped: 0x40, queryIsEscaped: 0x80 };
const OPTION = {
  responseTimeout: 7,
  clientCertificate: 47,
  disable: 63,
  signOnPolicy: 77,
  serverCertificate: 78,
};
const DISABLE = { cookies: 1, redirects: 2, authentication: 4 };
const SIGN_ON_POLICY = { proxyAndIntranet: 0, never: 2 };
const SCHEME = { negotiate: 0x10, ntlm: 2, digest: 8, basic: 1 };
const TARGET_PROXY = 1;
const HEADER = { contentLength: 5, status: 19, location: 33 };
const MAX_HEADER_BYTES = 16 << 10;
const CHUNK_BYTES = 256 << 10;

type Call = (...args: unknown[]) => number;
type Opening = (...args: unknown[]) => Pointer | null;

const connect = winhttp(
  'void * __stdcall WinHttpConnect(void *session, str16 host, uint16 port, uint32 reserved)',
) as Opening;
const openRequest = winhttp(
  'void * __stdcall WinHttpOpenRequest(void *connection, str16 verb, str16 path, void *version, void *referrer, void *types, uint32 flags)',
) as Opening;
const setOption = winhttp(
  'int __stdcall WinHttpSetOption(void *handle, uint32 option, void *value, uint32 size)',
) as Call;
const queryPointer = winhttp(
  'int __stdcall WinHttpQueryOption(void *handle, uint32 option, _Out_ void **value, _Inout_ uint32 *size)',
) as Call;
const queryHeader = winhttp(
  'int __stdcall WinHttpQueryHeaders(void *request, uint32 which, void *name, void *text, _Inout_ uint32 *size, void *index)',
) as Call;
const querySchemes = winhttp(
  'int __stdcall WinHttpQueryAuthSchemes(void *request, _Out_ uint32 *all, _Out_ uint32 *first, _Out_ uint32 *target)',
) as Call;
const setCredentials = winhttp(
  'int __stdcall WinHttpSetCredentials(void *request, uint32 target, uint32 scheme, str16 user, str16 password, void *reserved)',
) as Call;
const sendRequest = winhttp(
  'int __stdcall WinHttpSendRequest(void *request, str16 headers, int length, void *body, uint32 size, uint32 total, uintptr_t context)',
);
const receiveResponse = winhttp('int __stdcall WinHttpReceiveResponse(void *request, void *reserved)');
const queryAvailable = winhttp('int __stdcall WinHttpQueryDataAvailable(void *request, _Out_ uint32 *size)');
const readData = winhttp(
  'int __stdcall WinHttpReadData(void *request, void *bytes, uint32 size, _Out_ uint32 *count)',
);
const freeCertificate = systemLibrary('crypt32')(
  'int __stdcall CertFreeCertificateContext(void *context)',
) as Call;

export interface RequestOptions {
  url: URL;
  proxy: URL | undefined;
  headers: Record<string, string>;
  /** With one, it is a POST. */
  body: Buffer | undefined;
  /** Milliseconds for any one step. */
  timeout: number;
}

export interface Head {
  status: number;
  location: string | undefined;
  length: string | undefined;
}

/** Each call blocks a thread of the pool until it ends or times out. Only then may the request be closed. */
export class WinHttpRequest {
  readonly #options: RequestOptions;
  readonly #handles: Pointer[] = [];
  readonly #request: Pointer;

  constructor(options: RequestOptions) {
    const { url, proxy, body, timeout } = (this.#options = options);
    const isSecure = url.protocol === 'https:';
    try {
      const session = this.#hold(openSession(proxy && `${proxy.hostname}:${portOf(proxy)}`, timeout));
      const connection = this.#hold(
        succeeded('WinHttpConnect', connect(session, url.hostname, portOf(url), 0)),
      );
      const flags = FLAG.pathIsEscaped | FLAG.queryIsEscaped | (isSecure ? FLAG.secure : 0);
      const request = openRequest(
        connection,
        body ? 'POST' : 'GET',
        url.pathname + url.search,
        null,
        null,
        null,
        flags,
      );
      this.#request = this.#hold(succeeded('WinHttpOpenRequest', request));
      this.#set(OPTION.disable, DISABLE.cookies | DISABLE.redirects | (proxy ? 0 : DISABLE.authentication));
      this.#set(OPTION.signOnPolicy, SIGN_ON_POLICY.never);
      this.#set(OPTION.responseTimeout, timeout);
      if (isSecure)
        succeeded('WinHttpSetOption', setOption(this.#request, OPTION.clientCertificate, null, 0));
    } catch (error) {
      this.close();
      throw error;
    }
  }

  async send(): Promise<Head> {
    const { headers, body = null } = this.#options;
    const lines = Object.entries(headers)
      .map(([name, value]) => `${name}: ${value}\r\n`)
      .join('');
    const size = body?.length ?? 0;
    await inBackground(
      'WinHttpSendRequest',
      sendRequest,
      this.#request,
      lines || null,
      lines.length,
      body,
      size,
      size,
      0,
    );
    await inBackground('WinHttpReceiveResponse', receiveResponse, this.#request, null);
    const [status, location, length] = [HEADER.status, HEADER.location, HEADER.contentLength].map((which) =>
      this.#header(which),
    );
    return { status: Number(status), location, length };
  }

  /**
   * After a 407, readies the request to be sent again with the login in the proxy's address, or else as the user who
   * is signed on to Windows. False where that cannot be done, or where it was not the proxy that asked.
   */
  signOnToProxy(): boolean {
    const { proxy } = this.#options;
    const offered: Out<number> = [0];
    if (!proxy || this.#hasReachedServer() || !querySchemes(this.#request, offered, [0], [0])) return false;
    const login =
      proxy.username === '' ? undefined : [proxy.username, proxy.password].map(decodeURIComponent);
    const scheme = (login ? Object.values(SCHEME) : [SCHEME.negotiate, SCHEME.ntlm]).find(
      (each) => offered[0] & each,
    );
    if (scheme === undefined) return false;
    // No server behind a proxy counts as the intranet, so this allows the proxy alone.
    if (!login) this.#set(OPTION.signOnPolicy, SIGN_ON_POLICY.proxyAndIntranet);
    succeeded(
      'WinHttpSetCredentials',
      setCredentials(this.#request, TARGET_PROXY, scheme, ...(login ?? [null, null]), null),
    );
    return true;
  }

  /** As much of the body as has come. Empty at its end. */
  async read(): Promise<Buffer> {
    const size: Out<number> = [0];
    await inBackground('WinHttpQueryDataAvailable', queryAvailable, this.#request, size);
    const chunk = Buffer.alloc(Math.min(size[0], CHUNK_BYTES));
    if (chunk.length > 0)
      await inBackground('WinHttpReadData', readData, this.#request, chunk, chunk.length, size);
    return chunk.subarray(0, size[0]);
  }

  close(): void {
    for (const handle of this.#handles.splice(0).reverse()) closeHandle(handle);
  }

  /** Inside a TLS tunnel, a 407 is the server's own, and the answer to it would go to the server. */
  #hasReachedServer(): boolean {
    const certificate: Out<Pointer | null> = [null];
    const size = [loadKoffi().sizeof('void *')];
    if (!queryPointer(this.#request, OPTION.serverCertificate, certificate, size) || !certificate[0])
      return false;
    freeCertificate(certificate[0]);
    return true;
  }

  #header(which: number): string | undefined {
    const text = Buffer.alloc(MAX_HEADER_BYTES);
    return queryHeader(this.#request, which, null, text, [text.length], null) ? wideText(text) : undefined;
  }

  #set(option: number, value: number): void {
    succeeded(
      'WinHttpSetOption',
      setOption(this.#request, option, Uint32Array.of(value), Uint32Array.BYTES_PER_ELEMENT),
    );
  }

  #hold(handle: Pointer): Pointer {
    this.#handles.push(handle);
    return handle;
  }
}

function portOf({ port, protocol }: URL): number {
  return Number(port || (protocol === 'https:' ? 443 : 80));
}
