// A fallback, since Electron's BoringSSL verifies no DSA signature and FIPS 186-5 has withdrawn it.
// All numbers here are public, so timing does not matter.
import { type Asn1Node, childrenOf, parseAsn1, unsignedOf } from '../asn1/asn1.ts';
import { power } from './power.ts';

export interface DsaKey {
  /** p, q and g. */
  parameters: Asn1Node;
  /** y, as an encoded INTEGER. */
  bits: Buffer;
}

/** FIPS 186-4 section 4.7. */
export function verifyDsa(digest: Buffer, key: DsaKey, signature: Uint8Array): boolean {
  const [p = 0n, q = 0n, g = 0n] = childrenOf(key.parameters).map(unsignedOf);
  const [r = 0n, s = 0n, ...rest] = childrenOf(parseAsn1(signature)).map(unsignedOf);
  const y = unsignedOf(parseAsn1(key.bits));
  const orderBits = q.toString(2).length;
  const isSound =
    [160, 224, 256].includes(orderBits) &&
    p < 1n << 4096n &&
    [g, y].every((value) => value > 1n && value < p);
  if (!isSound || rest.length > 0 || ![r, s].every((value) => value > 0n && value < q)) return false;

  const w = power(s, q - 2n, q);
  const u1 = (BigInt(`0x${digest.toString('hex', 0, orderBits / 8)}`) * w) % q;
  const u2 = (r * w) % q;
  return ((power(g, u1, p) * power(y, u2, p)) % p) % q === r;
}
