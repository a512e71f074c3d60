// RSA and ECDSA over a digest.
import type { JsonWebKey, KeyObject } from 'node:crypto';
import { loadKoffi, type Out, type Pointer } from '../../windows/system-library.ts';
import { ecdsaAsPair, ecdsaInDer } from '../signature-values.ts';
import { algorithm, bcrypt, call, usingKey } from './bcrypt.ts';
import { blobOf, type KeyBlob, RSA_PRIVATE_BLOB, rsaKeyFrom } from './key-blobs.ts';

const BCRYPT_PAD_PKCS1 = 2;
const BCRYPT_PAD_PSS = 8;
/** STATUS_INVALID_SIGNATURE, and STATUS_INVALID_PARAMETER, as for a value that is not below the modulus. */
const BAD_SIGNATURE = [0xc000a000, 0xc000000d];

interface Padding {
  hash: string;
  /** Set for PSS. */
  saltLength?: number | undefined;
}

const taken = new WeakMap<KeyObject, boolean>();
let paddingInfo: ReturnType<ReturnType<typeof loadKoffi>['pointer']> | undefined;

/** Whether CNG takes a key of this kind and size. */
export function cngHasKey(key: KeyObject): boolean {
  try {
    if (!taken.has(key)) withKey(key, () => taken.set(key, true));
  } catch {
    taken.set(key, false);
  }
  return taken.get(key) === true;
}

/** Undefined where CNG cannot tell. Throws on a malformed value. */
export function cngVerify(
  key: KeyObject,
  padding: Padding,
  digest: Buffer,
  value: Uint8Array,
): boolean | undefined {
  return withKey(key, (handle, blob) => {
    const isRsa = blob.algorithm === 'RSA';
    const signature = isRsa ? value : ecdsaAsPair(value, blob.size);
    const { info, input, flags } = operands(blob, padding, digest);
    const status = bcrypt().VerifySignature(
      handle,
      info,
      input,
      input.length,
      signature,
      signature.length,
      flags,
    );
    return status === 0 || (BAD_SIGNATURE.includes(status >>> 0) ? false : undefined);
  });
}

/** By PKCS#1 v1.5, or by ECDSA in DER. */
export function cngSign(key: KeyObject, hash: string, digest: Uint8Array): Buffer {
  return withKey(key, (handle, blob) => {
    const isRsa = blob.algorithm === 'RSA';
    const signature = Buffer.alloc(isRsa ? blob.size : 2 * blob.size);
    const { info, input, flags } = operands(blob, { hash }, digest);
    call('SignHash', handle, info, input, input.length, signature, signature.length, [0], flags);
    return isRsa ? signature : ecdsaInDer(signature);
  });
}

export function cngGenerateRsa(bits: number): JsonWebKey {
  return usingKey(
    (key) => {
      call('GenerateKeyPair', algorithm('RSA'), key, bits, 0);
    },
    (key) => {
      call('FinalizeKeyPair', key, 0);
      const size: Out<number> = [0];
      call('ExportKey', key, null, RSA_PRIVATE_BLOB, null, 0, size, 0);
      const blob = Buffer.alloc(size[0]);
      call('ExportKey', key, null, RSA_PRIVATE_BLOB, blob, blob.length, size, 0);
      return rsaKeyFrom(blob);
    },
  );
}

function operands(
  blob: KeyBlob,
  { hash, saltLength }: Padding,
  digest: Uint8Array,
): { info: unknown; input: Uint8Array; flags: number } {
  // ECDSA uses only as much of a digest as the curve is long (FIPS 186-5 section 6.4).
  if (blob.algorithm !== 'RSA') return { info: null, input: digest.subarray(0, blob.size), flags: 0 };
  const koffi = loadKoffi();
  // BCRYPT_PSS_PADDING_INFO, which opens with all of BCRYPT_PKCS1_PADDING_INFO.
  paddingInfo ??= koffi.pointer(koffi.struct({ hash: 'str16', saltLength: 'uint32' }));
  return {
    info: koffi.as(
      { hash: hash.toUpperCase(), saltLength: Math.min(saltLength ?? 0, blob.size) },
      paddingInfo,
    ),
    input: digest,
    flags: saltLength === undefined ? BCRYPT_PAD_PKCS1 : BCRYPT_PAD_PSS,
  };
}

function withKey<T>(key: KeyObject, use: (handle: Pointer, blob: KeyBlob) => T): T {
  const blob = blobOf(key.export({ format: 'jwk' }));
  return usingKey(
    (handle) => {
      call(
        'ImportKeyPair',
        algorithm(blob.algorithm),
        null,
        blob.type,
        handle,
        blob.bytes,
        blob.bytes.length,
        0,
      );
    },
    (handle) => use(handle, blob),
  );
}
