import { decodePublicKey } from './decode-key.ts';

/** Such as "RSA, 2048 bits", from a SubjectPublicKeyInfo. */
export function describeKey(spki: Buffer): string {
  const key = decodePublicKey(spki, 'spki');
  if (!key?.asymmetricKeyType) return 'Of an unknown kind';
  const { modulusLength, namedCurve } = key.asymmetricKeyDetails ?? {};
  const size = modulusLength === undefined ? namedCurve : `${modulusLength} bits`;
  return [key.asymmetricKeyType.toUpperCase(), size].filter(Boolean).join(', ');
}
