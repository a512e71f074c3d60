import { type Out, type Pointer, succeeded, systemLibrary } from '../../../windows/system-library.ts';
import { cngKey } from './cng-key.ts';
import { cryptoApiKey } from './crypto-api-key.ts';
import type { Handle, PrivateKey } from './key.ts';

const CRYPT_ACQUIRE_COMPARE_KEY_FLAG = 0x4;
const CRYPT_ACQUIRE_NO_HEALING = 0x8;
const CRYPT_ACQUIRE_SILENT_FLAG = 0x40;
const CRYPT_ACQUIRE_WINDOW_HANDLE_FLAG = 0x80;
const CRYPT_ACQUIRE_PREFER_NCRYPT_KEY_FLAG = 0x20000;
const CERT_NCRYPT_KEY_SPEC = 0xffffffff;
/** A container's name may by now lead to another key, even on another card, which must not be sent the PIN. */
const ALWAYS = CRYPT_ACQUIRE_PREFER_NCRYPT_KEY_FLAG | CRYPT_ACQUIRE_COMPARE_KEY_FLAG;

const acquire = systemLibrary('crypt32')(
  'int __stdcall CryptAcquireCertificatePrivateKey(void *certificate, uint32 flags, void *window, _Out_ uintptr_t *key, _Out_ uint32 *keySpec, _Out_ int *mustFree)',
) as (
  certificate: Pointer,
  flags: number,
  window: Uint8Array | null,
  key: Out<Handle>,
  keySpec: Out<number>,
  mustFree: Out<number>,
) => number;

/** Fails where Windows would have to show a dialog. Such a key cannot ask for its PIN later, so cannot sign. */
export function openSilently(certificate: Pointer): PrivateKey {
  return open(certificate, CRYPT_ACQUIRE_SILENT_FLAG | CRYPT_ACQUIRE_NO_HEALING, null);
}

/** `owner` holds the HWND of the window to which Windows' dialogs will belong. */
export function openToSign(certificate: Pointer, owner: Uint8Array | undefined): PrivateKey {
  return open(certificate, owner ? CRYPT_ACQUIRE_WINDOW_HANDLE_FLAG : 0, owner ?? null);
}

/** Through CNG, or else through CryptoAPI. With no caching flag, the handle is ours and outlives the context. */
function open(certificate: Pointer, flags: number, window: Uint8Array | null): PrivateKey {
  const [handle, keySpec]: [Out<Handle>, Out<number>] = [[0], [0]];
  succeeded(
    'CryptAcquireCertificatePrivateKey',
    acquire(certificate, flags | ALWAYS, window, handle, keySpec, [0]),
  );
  return keySpec[0] === CERT_NCRYPT_KEY_SPEC ? cngKey(handle[0]) : cryptoApiKey(handle[0], keySpec[0]);
}
