// Signature checks. Callers with a certificate use x509/signature.ts, which holds the key to the algorithm first.
import { constants, createVerify, type KeyObject } from 'node:crypto';
import { cngHasKey, cngVerify } from './cng/asymmetric.ts';
import { CngHash, cngHasHash } from './cng/hash.ts';
import { decodePublicKey } from './decode-key.ts';
import { type DsaKey, verifyDsa } from './dsa.ts';
import { createHash, type HashName } from './hashes.ts';
import { power } from './power.ts';
import { mayFallBack, usesCng } from './provider.ts';
import { digestInfo } from './signature-values.ts';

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
  const publicKey =
    key.type === 'rsa' ? decodePublicKey(key.pkcs1, 'pkcs1') : decodePublicKey(key.spki, 'spki');
  if (publicKey?.asymmetricKeyType !== key.type) return settledCheck('bad');
  if (key.type === 'ec') return byProvider(publicKey, hash);

  const { publicExponent = 0n, modulusLength = 0 } = publicKey.asymmetricKeyDetails ?? {};
  // OpenSSL takes an exponent of one, with which anyone can sign, and a PSS value that is too short.
  if (publicExponent === 1n || publicExponent % 2n === 0n) return settledCheck('bad');
  if (publicExponent > MAX_EXPONENT) return settledCheck('unsupported');
  const check = byProvider(publicKey, hash, saltLength);
  return {
    ...check,
    finish: (value) => (value.length === Math.ceil(modulusLength / 8) ? check.finish(value) : 'bad'),
  };
}

function byProvider(publicKey: KeyObject, hash: string, saltLength?: number): RunningCheck {
  if (usesCng()) {
    if (cngHasHash(hash) && cngHasKey(publicKey)) {
      const isPkcs1 = publicKey.asymmetricKeyType === 'rsa' && saltLength === undefined;
      return running(new CngHash(hash), (sink, value) => {
        const digest = sink.digest();
        const isGood = cngVerify(publicKey, { hash, saltLength }, digest, value);
        return isGood && isPkcs1 ? opensTo(digestInfo(digest, hash as HashName), publicKey, value) : isGood;
      });
    }
    if (!mayFallBack()) return settledCheck('unsupported');
  }
  const padding = saltLength === undefined ? {} : { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength };
  return running(createVerify(hash), (sink, value) => sink.verify({ key: publicKey, ...padding }, value));
}

/**
 * Microsoft's CNG also takes a DigestInfo without its NULL, which the runtime refuses. So what CNG has accepted is held
 * to the one encoding of RFC 8017 section 9.2.
 */
function opensTo(info: Buffer, key: KeyObject, value: Uint8Array): boolean {
  const numberOf = (bytes: Buffer): bigint => BigInt(`0x${bytes.toString('hex')}`);
  const { n = '', e = '' } = key.export({ format: 'jwk' });
  const opened = power(
    numberOf(Buffer.from(value)),
    numberOf(Buffer.from(e, 'base64url')),
    numberOf(Buffer.from(n, 'base64url')),
  );
  return opened === BigInt(`0x01${'ff'.repeat(value.length - info.length - 3)}00${info.toString('hex')}`);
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
