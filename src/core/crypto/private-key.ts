import runtime, { type KeyObject } from 'node:crypto';
import { promisify } from 'node:util';
import { cngGenerateRsa, cngHasKey, cngSign } from './cng/asymmetric.ts';
import { digestOf, type HashName } from './hashes.ts';
import { assertMayFallBack, usesCng } from './provider.ts';
import { digestInfo } from './signature-values.ts';

const SPKI = { format: 'der', type: 'spki' } as const;
const PKCS8 = { format: 'der', type: 'pkcs8' } as const;

/** A key that is held in memory. The runtime reads and writes its encodings for either provider. */
export class PrivateKey {
  readonly #key: KeyObject;

  private constructor(key: KeyObject) {
    this.#key = key;
  }

  /** Throws on anything malformed. */
  static fromPkcs8(key: Buffer): PrivateKey {
    return new PrivateKey(runtime.createPrivateKey({ key, ...PKCS8 }));
  }

  static async generateRsa(modulusLength: number): Promise<PrivateKey> {
    if (usesCng())
      return new PrivateKey(runtime.createPrivateKey({ key: cngGenerateRsa(modulusLength), format: 'jwk' }));
    return new PrivateKey((await promisify(runtime.generateKeyPair)('rsa', { modulusLength })).privateKey);
  }

  toPkcs8(): Buffer {
    return this.#key.export(PKCS8);
  }

  /** Its SubjectPublicKeyInfo. */
  get publicKeyInfo(): Buffer {
    return runtime.createPublicKey(this.#key).export(SPKI);
  }

  belongsTo(publicKeyInfo: Buffer): boolean {
    try {
      return runtime
        .createPublicKey({ key: publicKeyInfo, ...SPKI })
        .export(SPKI)
        .equals(this.publicKeyInfo);
    } catch {
      return false;
    }
  }

  /** By PKCS#1 v1.5, or by ECDSA in DER. */
  sign(message: Uint8Array, hash: HashName): Buffer {
    return this.#goesToCng()
      ? cngSign(this.#key, hash, digestOf(hash, message))
      : runtime.sign(hash, message, this.#key);
  }

  /** The same on the thread pool, so that a batch goes on meanwhile. */
  async signInBackground(message: Uint8Array, hash: HashName): Promise<Buffer> {
    return this.#goesToCng() ? this.sign(message, hash) : promisify(runtime.sign)(hash, message, this.#key);
  }

  /** For an RSA key. */
  signDigest(digest: Uint8Array, hash: HashName): Buffer {
    return this.#goesToCng()
      ? cngSign(this.#key, hash, digest)
      : runtime.privateEncrypt(this.#key, digestInfo(digest, hash));
  }

  #goesToCng(): boolean {
    if (!usesCng()) return false;
    if (cngHasKey(this.#key)) return true;
    assertMayFallBack('this kind of key', 'Choose a certificate with an RSA key.');
    return false;
  }
}
