import type { HashName } from '../../../crypto/hashes.ts';

export type Handle = number | bigint;

/** A key that Windows has opened. */
export interface PrivateKey {
  /** The reader of its card, where the provider tells. */
  reader(): string | undefined;
  /** Blocks while Windows asks for the PIN. RSA gives PKCS#1 v1.5; ECDSA gives r and s side by side. */
  sign(digest: Buffer, hash: HashName, isRsa: boolean): Buffer;
  close(): void;
}
