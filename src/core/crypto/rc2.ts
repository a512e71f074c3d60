import forge from 'node-forge';

/** Older exports encrypt their certificates with RC2, which Node's OpenSSL no longer offers. */
export function decryptRc2(key: Buffer, iv: Buffer, data: Uint8Array): Buffer {
  const cipher = forge.rc2.createDecryptionCipher(key.toString('latin1'), key.length * 8);
  cipher.start(iv.toString('latin1'));
  cipher.update(forge.util.createBuffer(Buffer.from(data).toString('latin1')));
  if (!cipher.finish()) throw new Error('the padding is wrong');
  return Buffer.from(cipher.output.getBytes(), 'latin1');
}
