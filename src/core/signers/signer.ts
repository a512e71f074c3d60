import type { HashName } from '../crypto/hashes.ts';
import type { PrivateKey } from '../crypto/private-key.ts';
import type { Certificate } from '../x509/certificate.ts';

/**
 * A private key, wherever it lives.
 *
 * @example
 * const signer: Signer = await openPracticeSigner();
 * await sign('report.xml', signer).finally(() => signer.close());
 */
export interface Signer {
  /** In DER. */
  readonly certificate: Uint8Array;
  /** Certificates that came with the key, in DER and in any order. The chain is drawn from them. */
  readonly otherCertificates: readonly Uint8Array[];
  /** Called before each file, once it has passed every check. A card asks for its PIN here, if it must. */
  unlock(): Promise<void>;
  /** With an RSA key, a PKCS#1 v1.5 signature of the message. With an EC key, ECDSA in DER. */
  sign(message: Uint8Array, hash: HashName): Promise<Uint8Array>;
  /** The same from the message's digest, for an RSA key. A VERS object of more than 32 MiB needs it. */
  signDigest?(digest: Uint8Array, hash: HashName): Promise<Uint8Array>;
  /** Forgets the PIN and lets go of the card. */
  close(): Promise<void>;
}

export function softwareSigner(
  key: PrivateKey,
  certificate: Certificate,
  others: readonly Certificate[] = [],
): Signer {
  return {
    certificate: certificate.der,
    otherCertificates: others.map(({ der }) => der),
    unlock: () => Promise.resolve(),
    sign: (message, hash) => key.signInBackground(message, hash),
    signDigest: (digest, hash) => Promise.resolve().then(() => key.signDigest(digest, hash)),
    close: () => Promise.resolve(),
  };
}
