import { spawnSync } from 'node:child_process';
import { newFile } from './files.ts';
import { SOFTHSM } from './needs.ts';
import { certify } from './pki.ts';
import { PIN, softHsmWith } from './softhsm.ts';

export const CODE_SIGNING = ['SoftHSM', 'osslsigncode', "OpenSSL's PKCS#11 engine"];

/** A code-signing key that only a token holds, and the environment in which the build signs with it. */
export function publisherOnToken() {
  const publisher = certify('Test Publisher', { purposes: ['1.3.6.1.5.5.7.3.3'] });
  const certificate = newFile('publisher.pem', publisher.pem);
  const key = `-pkcs11module ${SOFTHSM} -key 'pkcs11:token=Publisher;type=private' -readpass ${newFile('pin', PIN)}`;
  const command = `osslsigncode sign -certs ${certificate} ${key} -in "$FILE" -out "$FILE.signed" && mv "$FILE.signed" "$FILE"`;
  return {
    env: { ...softHsmWith({ Publisher: [publisher] }), SEALBENCH_SIGN_COMMAND: command },
    hasSigned: (file) =>
      spawnSync('osslsigncode', ['verify', '-CAfile', certificate, '-in', file]).status === 0,
  };
}
