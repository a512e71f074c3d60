// Signatures on files, certificates, CRLs, OCSP answers and timestamps. Only what OpenSSL, BoringSSL and CNG all
// verify is supported, so that every system gives the same answers.
import { ObjectIdentifier } from 'asn1js';
import { HASH_OIDS, hashByOid } from '../crypto/hashes.ts';
import { mayFallBack } from '../crypto/provider.ts';
import { type RunningCheck, settledCheck, type SignatureCheck, startVerifier } from '../crypto/verifier.ts';
import {
  type Asn1Node,
  childrenOf,
  childTagged,
  contentOf,
  encodingOf,
  oidOf,
  required,
  signedOf,
} from '../asn1/asn1.ts';
import {
  type Algorithm,
  DSA,
  EC,
  modulusBits,
  type PublicKey,
  readAlgorithm,
  RSA,
  RSA_PSS,
} from './public-key.ts';
import { shaped } from './shape.ts';

export interface Signed {
  data: Buffer;
  /** Undefined for an algorithm that is not known. */
  scheme: Scheme | undefined;
  value: Buffer;
}

export interface Scheme {
  keyType: string;
  hash: string;
  /** Set for RSA-PSS. */
  saltLength?: number;
}

export type { RunningCheck, SignatureCheck };

const family = (keyType: string, arc: string, hashes: Record<number, string>): [string, Scheme][] =>
  Object.entries(hashes).map(([last, hash]) => [`${arc}.${last}`, { keyType, hash }]);

const SCHEMES = new Map([
  ...family(RSA, '1.2.840.113549.1.1', {
    2: 'md2',
    3: 'md4',
    4: 'md5',
    5: 'sha1',
    11: 'sha256',
    12: 'sha384',
    13: 'sha512',
    14: 'sha224',
  }),
  ...family(RSA, '1.3.14.3.2', { 29: 'sha1' }),
  ...family(EC, '1.2.840.10045.4', { 1: 'sha1' }),
  ...family(EC, '1.2.840.10045.4.3', { 1: 'sha224', 2: 'sha256', 3: 'sha384', 4: 'sha512' }),
  ...family(DSA, '1.2.840.10040.4', { 3: 'sha1' }),
  ...family(DSA, '2.16.840.1.101.3.4.3', { 1: 'sha224', 2: 'sha256' }),
]);
const KEY_KINDS: Record<string, string> = { [RSA]: 'RSA', [DSA]: 'DSA', [EC]: 'ECDSA' };
const MGF1 = '1.2.840.113549.1.1.8';
/** P-256, P-384 and P-521. */
const CURVES = ['1.2.840.10045.3.1.7', '1.3.132.0.34', '1.3.132.0.35'];

export function schemeOf({ oid, parameters }: Algorithm): Scheme | undefined {
  return oid === RSA_PSS ? pssScheme(parameters) : SCHEMES.get(oid);
}

/** RFC 4055 section 3.1. Each field has a default. */
function pssScheme(parameters: Asn1Node | undefined): Scheme | undefined {
  shaped(parameters, /^(a0 )?(a1 )?(a2 )?(a3 )?$/);
  const [hashing, masking, salt, trailer] = [/^30 $/, /^30 $/, /^02 $/, /^02 $/].map((pattern, tag) => {
    const field = childTagged(parameters, tag);
    return field && shaped(field, pattern, 0xa0 + tag)[0];
  });
  const hashOid = hashing ? readAlgorithm(hashing).oid : HASH_OIDS.sha1;
  const mask = masking && readAlgorithm(masking);
  const maskHashOid = mask ? mask.oid === MGF1 && readAlgorithm(mask.parameters).oid : HASH_OIDS.sha1;
  const saltLength = salt ? Number(signedOf(salt)) : 20;
  const hash = hashByOid(hashOid);
  const isUsual = maskHashOid === hashOid && (!trailer || signedOf(trailer) === 1n) && saltLength >= 0;
  return hash && isUsual ? { keyType: RSA, hash, saltLength } : undefined;
}

/** The identifier of RSA or ECDSA with a hash. */
export function oidOfScheme(wanted: Scheme): string {
  for (const [oid, { keyType, hash }] of SCHEMES)
    if (keyType === wanted.keyType && hash === wanted.hash) return oid;
  throw new Error('the scheme has no identifier');
}

/** Such as "RSA-SHA256". */
export function describeScheme(scheme: Scheme | undefined): string {
  if (!scheme) return 'an unknown algorithm';
  const kind = scheme.saltLength === undefined ? KEY_KINDS[scheme.keyType] : 'RSA-PSS';
  return `${kind ?? scheme.keyType}-${scheme.hash.toUpperCase()}`;
}

/** From the usual three: body, algorithm, signature. `inner` is the algorithm as the body itself names it. */
export function readSigned(node: Asn1Node, inner?: Asn1Node): Signed {
  const [body, algorithm, value] = childrenOf(node);
  return signedFrom(encodingOf(required(body)), required(algorithm), contentOf(required(value)), inner);
}

export function signedFrom(data: Buffer, algorithm: Asn1Node, bitString: Buffer, inner = algorithm): Signed {
  const isConsistent = encodingOf(inner).equals(encodingOf(algorithm)) && bitString[0] === 0;
  // An empty value never verifies.
  return {
    data,
    scheme: schemeOf(readAlgorithm(algorithm)),
    value: isConsistent ? bitString.subarray(1) : Buffer.alloc(0),
  };
}

const checked = new WeakMap<Signed, Map<string, SignatureCheck>>();

export function checkSigned(signed: Signed, key: PublicKey): SignatureCheck {
  const byKey = checked.get(signed) ?? new Map<string, SignatureCheck>();
  const parameters = key.parameters ? encodingOf(key.parameters).toString('latin1') : '';
  // The policy can change while a window is open.
  const id = String(mayFallBack()) + key.info.toString('latin1') + parameters;
  const outcome = byKey.get(id) ?? checkOnce(signed, key);
  checked.set(signed, byKey.set(id, outcome));
  return outcome;
}

/** For a value that is met only once. `checkSigned` remembers its answer. */
export function checkOnce({ data, scheme, value }: Signed, key: PublicKey): SignatureCheck {
  const running = startCheck(scheme, key);
  running.update(data);
  return running.finish(value);
}

export function startCheck(scheme: Scheme | undefined, key: PublicKey): RunningCheck {
  if (!scheme || isBroken(scheme)) return settledCheck('unsupported');
  if (!fits(scheme, key)) return settledCheck('bad');
  const { oid, parameters, bits, info } = key;
  if (oid === DSA)
    return parameters
      ? startVerifier({ type: 'dsa', parameters, bits }, scheme.hash)
      : settledCheck('unsupported');
  if (oid === EC)
    return hasKnownCurve(key)
      ? startVerifier({ type: 'ec', spki: info }, scheme.hash)
      : settledCheck('unsupported');
  // Read as plain RSA, since BoringSSL does not know keys that are marked for PSS.
  return startVerifier({ type: 'rsa', pkcs1: bits }, scheme.hash, scheme.saltLength);
}

export function hasKnownCurve({ oid, parameters }: PublicKey): boolean {
  return oid === EC && parameters instanceof ObjectIdentifier && CURVES.includes(oidOf(parameters));
}

function fits(scheme: Scheme, key: PublicKey): boolean {
  if (key.oid !== RSA_PSS) return key.oid === scheme.keyType;
  // RFC 4055 section 3.3: such a key signs only by PSS, and may fix the hash and the least salt.
  try {
    const allowed = key.parameters ? schemeOf(key) : { hash: scheme.hash, saltLength: 0 };
    return allowed?.hash === scheme.hash && (scheme.saltLength ?? -1) >= (allowed.saltLength ?? 0);
  } catch {
    return false;
  }
}

export function isBroken(scheme: Scheme | undefined): boolean {
  return scheme?.hash.startsWith('md') ?? false;
}

export function isBrokenKey(key: PublicKey): boolean {
  return (modulusBits(key) ?? Infinity) < 1024;
}

export function isWeakKey(key: PublicKey): boolean {
  // A 2048-bit key now and then comes out a few bits short.
  return (modulusBits(key) ?? Infinity) < 2040;
}
