// Shared by the signer that makes the identity and by trust, which must recognize it.
import path from 'node:path';
import { readStored, type StoredJson } from '../../files/stored-json.ts';
import { Certificate } from '../../x509/certificate.ts';
import { ORGANIZATION, valuesOf } from '../../x509/name.ts';

export const PRACTICE_ORGANIZATION = 'Sealbench practice, not for submission';

interface PracticeIdentity {
  certificate: Certificate;
  /** PKCS#8. */
  key: Buffer;
}

export function practiceFile(home: string): StoredJson<PracticeIdentity> {
  return {
    file: path.join(home, 'practice-identity.json'),
    version: 1,
    parse: ({ certificate, key }) => ({
      certificate: Certificate.parse(Buffer.from(certificate as string, 'base64')),
      key: Buffer.from(key as string, 'base64'),
    }),
    remedy: 'Delete it, and a new practice identity will be made.',
  };
}

/** Anyone can give a certificate this name, so it may lower trust and never raise it. */
export function claimsPractice(certificate: Certificate): boolean {
  return valuesOf(certificate.subject, ORGANIZATION).includes(PRACTICE_ORGANIZATION);
}

export async function isOwnPractice(certificate: Certificate, home: string): Promise<boolean> {
  return (
    claimsPractice(certificate) &&
    (await readStored(practiceFile(home)))?.certificate.sha256 === certificate.sha256
  );
}
