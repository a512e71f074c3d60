import * as asn1js from 'asn1js';
import {
  type Asn1Node,
  childrenOf,
  contentOf,
  encodingOf,
  oidOf,
  parseAsn1,
  required,
  unsignedOf,
} from '../asn1/asn1.ts';

export const RSA = '1.2.840.113549.1.1.1';
export const RSA_PSS = '1.2.840.113549.1.1.10';
export const DSA = '1.2.840.10040.4.1';
export const EC = '1.2.840.10045.2.1';

const MAX_ALGORITHM_NODES = 64;

export interface Algorithm {
  oid: string;
  parameters: Asn1Node | undefined;
}

export interface PublicKey extends Algorithm {
  /** The whole SubjectPublicKeyInfo. */
  info: Buffer;
  /** The key itself. */
  bits: Buffer;
}

export function readAlgorithm(node: Asn1Node | undefined): Algorithm {
  const [oid, parameters] = childrenOf(node);
  return { oid: oidOf(oid), parameters: parameters instanceof asn1js.Null ? undefined : parameters };
}

export function readPublicKey(node: Asn1Node): PublicKey {
  const [algorithm, bits] = childrenOf(node);
  // The parameters' tree lives as long as the key, so it must be small.
  const small = parseAsn1(encodingOf(required(algorithm)), MAX_ALGORITHM_NODES);
  return { ...readAlgorithm(small), info: encodingOf(node), bits: contentOf(required(bits)).subarray(1) };
}

/** A DSA key without parameters has those of its issuer's key (RFC 3279 section 2.3.2). */
export function inheritParameters(key: PublicKey, issuerKey: PublicKey): PublicKey {
  return key.oid === DSA && issuerKey.oid === DSA && !key.parameters
    ? { ...key, parameters: issuerKey.parameters }
    : key;
}

/** The size of an RSA or DSA key's modulus. Undefined for other keys, and zero for a malformed one. */
export function modulusBits({ oid, parameters, bits }: PublicKey): number | undefined {
  if (![RSA, RSA_PSS, DSA].includes(oid)) return undefined;
  try {
    return unsignedOf(childrenOf(oid === DSA ? parameters : parseAsn1(bits))[0]).toString(2).length;
  } catch {
    return 0;
  }
}

/** Without a leading zero. Undefined for another kind of key. */
export function rsaModulusOf({ oid, bits }: PublicKey): Buffer | undefined {
  if (oid !== RSA && oid !== RSA_PSS) return undefined;
  const modulus = contentOf(required(childrenOf(parseAsn1(bits))[0]));
  return modulus.subarray(modulus[0] === 0 ? 1 : 0);
}
