import { checkStatus, type Pointer } from '../../windows/system-library.ts';
import { algorithm, bcrypt, call, handleFrom } from './bcrypt.ts';

const BCRYPT_ALG_HANDLE_HMAC_FLAG = 8;
/** CNG has no SHA-224. */
const DIGEST_BYTES = new Map([
  ['sha1', 20],
  ['sha256', 32],
  ['sha384', 48],
  ['sha512', 64],
]);
/** CNG takes a length of 32 bits. */
const MAX_BYTES_AT_ONCE = 1 << 30;

/** For a hash that is dropped unfinished, as when reading fails. */
const abandoned = new FinalizationRegistry<Pointer>((handle) => bcrypt().DestroyHash(handle));

export function cngHasHash(name: string): boolean {
  return DIGEST_BYTES.has(name);
}

export function hmacAlgorithm(hash: string): Pointer {
  return algorithm(hash.toUpperCase(), BCRYPT_ALG_HANDLE_HMAC_FLAG);
}

/** With a key, the HMAC. */
export function cngDigest(name: string, data: Uint8Array | string, key?: Buffer): Buffer {
  return new CngHash(name, key).update(data).digest();
}

export class CngHash {
  readonly #size: number;
  #openHandle: Pointer | undefined;

  constructor(name: string, key?: Buffer) {
    this.#size = DIGEST_BYTES.get(name) ?? 0;
    const kind = key ? hmacAlgorithm(name) : algorithm(name.toUpperCase());
    this.#openHandle = handleFrom((handle) => {
      call('CreateHash', kind, handle, null, 0, key ?? null, key?.length ?? 0, 0);
    });
    abandoned.register(this, this.#openHandle, this);
  }

  update(data: Uint8Array | string): this {
    const bytes = typeof data === 'string' ? Buffer.from(data) : data;
    for (let from = 0; from < bytes.length; from += MAX_BYTES_AT_ONCE) {
      const piece = bytes.subarray(from, from + MAX_BYTES_AT_ONCE);
      call('HashData', this.#handle, piece, piece.length, 0);
    }
    return this;
  }

  /** The same on a worker thread. Until it is done, the bytes must not change and the hash must not be used. */
  async updateOnThread(bytes: Uint8Array): Promise<void> {
    const status = await new Promise<number>((resolve, reject) => {
      bcrypt().HashData.async(this.#handle, bytes, bytes.length, 0, (error: Error | null, result: number) => {
        // Naming both keeps them from the collector while the thread works on them.
        if (error) reject(new Error(`hashing ${bytes.length} bytes failed`, { cause: [error, this] }));
        else resolve(result);
      });
    });
    checkStatus('BCryptHashData', status);
  }

  digest(): Buffer;
  digest(encoding: 'hex' | 'base64'): string;
  digest(encoding?: 'hex' | 'base64'): Buffer | string {
    const digest = Buffer.alloc(this.#size);
    const handle = this.#handle;
    call('FinishHash', handle, digest, digest.length, 0);
    this.#openHandle = undefined;
    abandoned.unregister(this);
    bcrypt().DestroyHash(handle);
    return encoding ? digest.toString(encoding) : digest;
  }

  get #handle(): Pointer {
    if (this.#openHandle === undefined) throw new Error('the digest was already taken');
    return this.#openHandle;
  }
}
