import { createPublicKey } from 'node:crypto';

/** Such as "RSA, 2048 bits", from a SubjectPublicKeyInfo. The runtime only reads its encoding. */
export function describeKey(spki: Buffer): string {
  try {
    const key = createPublicKey({ key: spki, format: 'der', type: 'spki' });
    const { modulusLength, namedCurve } = key.asymmetricKeyDetails ?? {};
    const size = modulusLength === undefined ? namedCurve : `${modulusLength} bits`;
    if (key.asymmetricKeyType) return [key.asymmetricKeyType.toUpperCase(), size].filter(Boolean).join(', ');
  } catch {
    // A kind that the runtime does not know.
  }
  return 'Of an unknown kind';
}
