// Reads Windows' certificate stores. Nothing here opens a key or shows a dialog.
import koffi from 'koffi';
import { type Out, type Pointer, succeeded, systemLibrary, wideText } from './system-library.ts';

const CERT_STORE_PROV_SYSTEM_W = 10;
const CERT_SYSTEM_STORE_CURRENT_USER = 0x10000;
const CERT_STORE_READONLY_FLAG = 0x8000;
const CERT_KEY_PROV_INFO_PROP_ID = 2;
const CERT_FRIENDLY_NAME_PROP_ID = 11;

// The leading members of CERT_CONTEXT and of CRYPT_KEY_PROV_INFO.
const CERT_CONTEXT = koffi.struct({ encodingType: 'uint32', encoded: 'void *', size: 'uint32' });
const KEY_PROV_INFO = koffi.struct({ container: 'str16', provider: 'str16' });

const crypt32 = systemLibrary('crypt32');
const openStore = crypt32(
  'void * __stdcall CertOpenStore(uintptr_t provider, uint32 encoding, uintptr_t unused, uint32 flags, str16 name)',
) as (provider: number, encoding: 0, unused: 0, flags: number, name: string) => Pointer | null;
const closeStore = crypt32('int __stdcall CertCloseStore(void *store, uint32 flags)') as (
  store: Pointer,
  flags: 0,
) => number;
const nextCertificate = crypt32(
  'void * __stdcall CertEnumCertificatesInStore(void *store, void *previous)',
) as (store: Pointer, previous: Pointer | null) => Pointer | null;
const getProperty = crypt32(
  'int __stdcall CertGetCertificateContextProperty(void *certificate, uint32 id, void *data, _Inout_ uint32 *size)',
) as (certificate: Pointer, id: number, data: Pointer | null, size: Out<number>) => number;

type StoreName = 'MY' | 'CA' | 'ROOT';

/** Calls `read` with each certificate's context, which is good only during the call. */
export function mapStore<T>(name: StoreName, read: (context: Pointer) => T): T[] {
  // The user's CA and ROOT stores also show the machine's, the enterprise's and Group Policy's.
  const flags = CERT_SYSTEM_STORE_CURRENT_USER | CERT_STORE_READONLY_FLAG;
  const store = succeeded('CertOpenStore', openStore(CERT_STORE_PROV_SYSTEM_W, 0, 0, flags, name));
  try {
    const results: T[] = [];
    for (let context = nextCertificate(store, null); context; context = nextCertificate(store, context))
      results.push(read(context));
    return results;
  } finally {
    closeStore(store, 0);
  }
}

export function encodingOf(context: Pointer): Buffer {
  const { encoded, size } = koffi.decode(context, CERT_CONTEXT) as { encoded: Pointer; size: number };
  return copyOf(encoded, size);
}

/** The name of the provider that holds the certificate's private key. Undefined where it has none. */
export function providerOf(context: Pointer): string | undefined {
  return readProperty(
    context,
    CERT_KEY_PROV_INFO_PROP_ID,
    (data) => (koffi.decode(data, KEY_PROV_INFO) as { provider: string | null }).provider ?? '',
  );
}

export function friendlyNameOf(context: Pointer): string | undefined {
  return readProperty(context, CERT_FRIENDLY_NAME_PROP_ID, (data, size) => wideText(copyOf(data, size)));
}

/** The data can point into itself, so it is read where Windows put it. */
function readProperty<T>(
  context: Pointer,
  id: number,
  read: (data: Pointer, size: number) => T,
): T | undefined {
  const size: Out<number> = [0];
  if (!getProperty(context, id, null, size) || size[0] === 0) return undefined;
  const data = koffi.alloc('uint8', size[0]) as Pointer;
  try {
    return getProperty(context, id, data, size) ? read(data, size[0]) : undefined;
  } finally {
    koffi.free(data);
  }
}

/** A copy, since Electron allows no buffer over memory that is not its own. */
function copyOf(data: Pointer, size: number): Buffer {
  return Buffer.from(koffi.decode(data, 'uint8', size) as Uint8Array);
}
