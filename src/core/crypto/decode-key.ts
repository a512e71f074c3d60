import { createPublicKey, type KeyObject } from 'node:crypto';

const decoded = new WeakMap<Buffer, KeyObject>();

/** The runtime reads a key's encoding for either provider. Undefined for a malformed key, or an unknown kind. */
export function decodePublicKey(key: Buffer, type: 'pkcs1' | 'spki'): KeyObject | undefined {
  if (decoded.has(key)) return decoded.get(key);
  try {
    const publicKey = createPublicKey({ key, format: 'der', type });
    // This throws for the point at infinity, which Node reads but which aborts it at any question about the key.
    if (publicKey.asymmetricKeyType === 'ec') publicKey.export({ format: 'der', type: 'spki' });
    decoded.set(key, publicKey);
    return publicKey;
  } catch {
    return undefined;
  }
}
