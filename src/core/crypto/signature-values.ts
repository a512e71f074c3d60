// The encodings between a bare private-key operation and a signature.
import { HASH_OIDS, type HashName } from './hashes.ts';
import { childrenOf, contentOf, parseAsn1 } from '../asn1/asn1.ts';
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

/** The reverse, with `size` bytes for each number. Throws on any other encoding of it, as OpenSSL does. */
export function ecdsaAsPair(der: Uint8Array, size: number): Buffer {
  const numbers = childrenOf(parseAsn1(der)).map((number) =>
    Buffer.concat([Buffer.alloc(size), contentOf(number)]),
  );
  const pair = Buffer.concat(numbers.map((number) => number.subarray(-size)));
  if (numbers.length !== 2 || !ecdsaInDer(pair).equals(der)) throw new Error('an ECDSA value is not in DER');
  return pair;
}
