// Signature checks. Callers with a certificate use x509/signature.ts, which holds the key to the algorithm first.
import { constants, createPublicKey, createVerify, type KeyObject } from 'node:crypto';
import { cngHasKey, cngVerify } from './cng/asymmetric.ts';
import { CngHash, cngHasHash } from './cng/hash.ts';
import { type DsaKey, verifyDsa } from './dsa.ts';
import { createHash } from './hashes.ts';
import { mayFallBack, usesCng } from './provider.ts';

export type SignatureCheck = 'good' | 'bad' | 'unsupported';

/** The check of a signature over data that arrives in pieces. */
export interface RunningCheck {
  update(bytes: Uint8Array): void;
  /** ECDSA and DSA values are in DER. */
  finish(value: Uint8Array): SignatureCheck;
}

export type VerificationKey =
  { type: 'rsa'; pkcs1: Buffer } | { type: 'ec'; spki: Buffer } | ({ type: 'dsa' } & DsaKey);

/** BoringSSL's. It holds for every provider, so that all give the same answers. */
const MAX_EXPONENT = (1n << 33n) - 1n;
const decoded = new WeakMap<Buffer, KeyObject>();

/** A check whose outcome no data can change. */
export function settledCheck(outcome: 'bad' | 'unsupported'): RunningCheck {
  return { update: () => undefined, finish: () => outcome };
}

/** With a `saltLength`, an RSA key is used by PSS, with MGF1 over the same hash. */
export function startVerifier(key: VerificationKey, hash: string, saltLength?: number): RunningCheck {
  if (key.type === 'dsa') {
    if (!mayFallBack()) return settledCheck('unsupported');
    return running(createHash(hash), (sink, value) => verifyDsa(sink.digest(), key, value));
  }
  const publicKey = key.type === 'rsa' ? decode(key.pkcs1, 'pkcs1') : decode(key.spki, 'spki');
  if (publicKey?.asymmetricKeyType !== key.type) return settledCheck('bad');
  if ((publicKey.asymmetricKeyDetails?.publicExponent ?? 0n) > MAX_EXPONENT)
    return settledCheck('unsupported');

  if (usesCng()) {
    if (cngHasHash(hash) && cngHasKey(publicKey))
      return running(new CngHash(hash), (sink, value) =>
        cngVerify(publicKey, { hash, saltLength }, sink.digest(), value),
      );
    if (!mayFallBack()) return settledCheck('unsupported');
  }
  const padding = saltLength === undefined ? {} : { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength };
  return running(createVerify(hash), (sink, value) => sink.verify({ key: publicKey, ...padding }, value));
}

/** `verifies` gives undefined where it cannot tell, and may throw on a malformed value. */
function running<Sink extends { update(bytes: Uint8Array): unknown }>(
  sink: Sink,
  verifies: (sink: Sink, value: Uint8Array) => boolean | undefined,
): RunningCheck {
  return {
    update: (bytes) => void sink.update(bytes),
    finish(value) {
      try {
        const isGood = verifies(sink, value);
        return isGood === undefined ? 'unsupported' : isGood ? 'good' : 'bad';
      } catch {
        return 'bad';
      }
    },
  };
}

/** The runtime reads the key's encoding for either provider. */
function decode(key: Buffer, type: 'pkcs1' | 'spki'): KeyObject | undefined {
  try {
    const publicKey = decoded.get(key) ?? createPublicKey({ key, format: 'der', type });
    decoded.set(key, publicKey);
    return publicKey;
  } catch {
    return undefined;
  }
}
