// The encodings between a bare private-key operation and a signature.
import { HASH_OIDS, type HashName } from '../crypto/hashes.ts';
import { encode, octets, oid, sequence, unsignedInteger } from '../asn1/der-writer.ts';
import { TAG } from '../asn1/tags.ts';

/** What an RSA key signs (RFC 8017 section 9.2). */
export function digestInfo(digest: Uint8Array, hash: HashName): Buffer {
  return sequence(sequence(oid(HASH_OIDS[hash]), encode(TAG.null)), octets(digest));
}

/** An ECDSA signature in DER, from r and s side by side, as PKCS#11 and Windows give them. */
export function ecdsaInDer(pair: Uint8Array): Buffer {
  const half = pair.length / 2;
  return sequence(unsignedInteger(pair.subarray(0, half)), unsignedInteger(pair.subarray(half)));
}
