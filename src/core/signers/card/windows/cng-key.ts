import koffi from 'koffi';
import { checkStatus, type Out, systemLibrary, wideText } from '../../../windows/system-library.ts';
import type { Handle, PrivateKey } from './key.ts';

const BCRYPT_PAD_PKCS1 = 2;
const NCRYPT_SILENT_FLAG = 0x40;
const NCRYPT_READER_PROPERTY = 'SmartCardReader';
const MAX_READER_NAME_BYTES = 1024;

koffi.struct('BCRYPT_PKCS1_PADDING_INFO', { algorithm: 'str16' });

const ncrypt = systemLibrary('ncrypt');
const signHash = ncrypt(
  'int32 __stdcall NCryptSignHash(uintptr_t key, BCRYPT_PKCS1_PADDING_INFO *padding, void *digest, uint32 digestSize, void *signature, uint32 room, _Out_ uint32 *size, uint32 flags)',
) as (
  key: Handle,
  padding: { algorithm: string } | null,
  digest: Buffer,
  digestSize: number,
  signature: Buffer | null,
  room: number,
  size: Out<number>,
  flags: number,
) => number;
const getProperty = ncrypt(
  'int32 __stdcall NCryptGetProperty(uintptr_t object, str16 name, void *value, uint32 room, _Out_ uint32 *size, uint32 flags)',
) as (object: Handle, name: string, value: Buffer, room: number, size: Out<number>, flags: number) => number;
const freeObject = ncrypt('int32 __stdcall NCryptFreeObject(uintptr_t object)') as (object: Handle) => number;

export function cngKey(key: Handle): PrivateKey {
  return {
    reader() {
      const name = Buffer.alloc(MAX_READER_NAME_BYTES);
      const status = getProperty(key, NCRYPT_READER_PROPERTY, name, name.length, [0], NCRYPT_SILENT_FLAG);
      return (status === 0 && wideText(name)) || undefined;
    },

    sign(digest, hash, isRsa) {
      const padding = isRsa ? { algorithm: hash.toUpperCase() } : null;
      const flags = isRsa ? BCRYPT_PAD_PKCS1 : 0;
      const size: Out<number> = [0];
      checkStatus('NCryptSignHash', signHash(key, padding, digest, digest.length, null, 0, size, flags));
      const signature = Buffer.alloc(size[0]);
      checkStatus(
        'NCryptSignHash',
        signHash(key, padding, digest, digest.length, signature, signature.length, size, flags),
      );
      return signature.subarray(0, size[0]);
    },

    close: () => void freeObject(key),
  };
}
