import type { Out } from '../../windows/system-library.ts';
import { algorithm, call, usingKey } from './bcrypt.ts';
import { hmacAlgorithm } from './hash.ts';

const CBC = Buffer.from('ChainingModeCBC\0', 'utf16le');
const BLOCK_BYTES = { aes: 16, '3des': 8 };

export function cngPbkdf2(
  password: Buffer,
  salt: Buffer,
  iterations: number,
  length: number,
  hash: string,
): Buffer {
  const key = Buffer.alloc(length);
  const inputs = [password, password.length, salt, salt.length, iterations];
  call('DeriveKeyPBKDF2', hmacAlgorithm(hash), ...inputs, key, length, 0);
  return key;
}

/** In CBC mode. Throws where the padding is wrong. */
export function cngDecrypt(cipher: 'aes' | '3des', secret: Buffer, iv: Buffer, data: Uint8Array): Buffer {
  const block = BLOCK_BYTES[cipher];
  if (iv.length !== block) throw new Error('the initialization vector has the wrong length');
  const kind = algorithm(cipher.toUpperCase());
  call('SetProperty', kind, 'ChainingMode', CBC, CBC.length, 0);
  const plain = Buffer.alloc(data.length);
  const written: Out<number> = [0];
  usingKey(
    (key) => {
      call('GenerateSymmetricKey', kind, key, null, 0, secret, secret.length, 0);
    },
    (key) => {
      // CNG writes over the vector.
      call('Decrypt', key, data, data.length, null, Buffer.from(iv), block, plain, plain.length, written, 0);
    },
  );
  const padding = plain.at(-1) ?? 0;
  if (padding === 0 || padding > block || plain.subarray(-padding).some((byte) => byte !== padding))
    throw new Error('the padding is wrong');
  return plain.subarray(0, -padding);
}
