import type { HashName } from '../../../crypto/hashes.ts';
import { type Out, succeeded, systemLibrary } from '../../../windows/system-library.ts';
import type { Handle, PrivateKey } from './key.ts';
import { statusName } from './status-codes.ts';

const AT_KEYEXCHANGE = 1;
const AT_SIGNATURE = 2;
const HP_HASHVAL = 2;
const PP_NAME = 4;
const PP_CONTAINER = 6;
const PROV_RSA_AES = 24;
const MAX_NAME_BYTES = 1024;
const ALGORITHM_IDS: Record<HashName, number> = {
  sha1: 0x8004,
  sha256: 0x800c,
  sha384: 0x800d,
  sha512: 0x800e,
};

const advapi32 = systemLibrary('advapi32');
const createHash = advapi32(
  'int __stdcall CryptCreateHash(uintptr_t provider, uint32 algorithm, uintptr_t key, uint32 flags, _Out_ uintptr_t *hash)',
) as (provider: Handle, algorithm: number, key: 0, flags: 0, hash: Out<Handle>) => number;
const setHashParameter = advapi32(
  'int __stdcall CryptSetHashParam(uintptr_t hash, uint32 parameter, void *value, uint32 flags)',
) as (hash: Handle, parameter: number, value: Buffer, flags: 0) => number;
const signHash = advapi32(
  'int __stdcall CryptSignHashW(uintptr_t hash, uint32 keySpec, str16 unused, uint32 flags, void *signature, _Inout_ uint32 *size)',
) as (
  hash: Handle,
  keySpec: number,
  unused: null,
  flags: 0,
  signature: Buffer | null,
  size: Out<number>,
) => number;
const destroyHash = advapi32('int __stdcall CryptDestroyHash(uintptr_t hash)') as (hash: Handle) => number;
const releaseContext = advapi32('int __stdcall CryptReleaseContext(uintptr_t provider, uint32 flags)') as (
  provider: Handle,
  flags: 0,
) => number;
const getProviderParameter = advapi32(
  'int __stdcall CryptGetProvParam(uintptr_t provider, uint32 parameter, void *value, _Inout_ uint32 *size, uint32 flags)',
) as (provider: Handle, parameter: number, value: Buffer, size: Out<number>, flags: 0) => number;
const acquireContext = advapi32(
  'int __stdcall CryptAcquireContextA(_Out_ uintptr_t *provider, void *container, void *name, uint32 type, uint32 flags)',
) as (provider: Out<Handle>, container: Buffer, name: null, type: number, flags: 0) => number;

/** A key of an older provider, which CNG cannot reach. These are RSA keys. */
export function cryptoApiKey(opened: Handle, statedKeySpec: number): PrivateKey {
  // Wine states both kinds at once for an exchange key.
  const keySpec = statedKeySpec === AT_SIGNATURE ? AT_SIGNATURE : AT_KEYEXCHANGE;
  let provider = opened;

  function newHash(name: HashName): Handle {
    const hash: Out<Handle> = [0];
    const create = (): number =>
      succeeded('CryptCreateHash', createHash(provider, ALGORITHM_IDS[name], 0, 0, hash));
    try {
      create();
    } catch (error) {
      const newer = statusName(error) === 'NTE_BAD_ALGID' ? withSha2(provider) : undefined;
      if (newer === undefined) throw error;
      releaseContext(provider, 0);
      provider = newer;
      create();
    }
    return hash[0];
  }

  return {
    reader: () => undefined,

    sign(digest, hashName) {
      const hash = newHash(hashName);
      try {
        succeeded('CryptSetHashParam', setHashParameter(hash, HP_HASHVAL, digest, 0));
        const size: Out<number> = [0];
        succeeded('CryptSignHash', signHash(hash, keySpec, null, 0, null, size));
        const signature = Buffer.alloc(size[0]);
        succeeded('CryptSignHash', signHash(hash, keySpec, null, 0, signature, size));
        // CryptoAPI writes the number with its lowest byte first.
        return signature.subarray(0, size[0]).reverse();
      } finally {
        destroyHash(hash);
      }
    },

    close: () => void releaseContext(provider, 0),
  };
}

/** Microsoft's older software providers have no SHA-2, but share their keys with one that has. */
function withSha2(provider: Handle): Handle | undefined {
  const text = (parameter: number): Buffer => {
    const value = Buffer.alloc(MAX_NAME_BYTES);
    succeeded('CryptGetProvParam', getProviderParameter(provider, parameter, value, [value.length], 0));
    return value;
  };
  if (!/^Microsoft (Base|Strong|Enhanced) Cryptographic Provider/.test(text(PP_NAME).toString('latin1')))
    return undefined;
  const newer: Out<Handle> = [0];
  return acquireContext(newer, text(PP_CONTAINER), null, PROV_RSA_AES, 0) ? newer[0] : undefined;
}
