import { SealbenchError } from '../../base/errors.ts';
import { PrivateKey } from '../../crypto/private-key.ts';
import { readStored, writeStored } from '../../files/stored-json.ts';
import { homeFolder, type HomeOptions } from '../../base/home.ts';
import { practiceFile } from '../../trust/store/practice-identity.ts';
import { type Signer, softwareSigner } from '../signer.ts';

/**
 * The practice identity of this computer, made on first use.
 *
 * @example
 * await sign('report.xml', await openPracticeSigner());
 */
export async function openPracticeSigner(options: HomeOptions = {}): Promise<Signer> {
  const stored = practiceFile(homeFolder(options));
  const identity = await readStored(stored);
  if (identity) return softwareSigner(PrivateKey.fromPkcs8(identity.key), identity.certificate);

  const { practiceCertificate } = await import('./certificate.ts');
  const key = await PrivateKey.generateRsa(2048);
  const fields = {
    certificate: practiceCertificate(key).toString('base64'),
    key: key.toPkcs8().toString('base64'),
  };
  // Where two first uses race, the identity that was stored first serves both.
  await writeStored(stored, fields, false).catch(async (error: unknown) => {
    if (!(error instanceof SealbenchError && error.code === 'file-exists' && (await readStored(stored))))
      throw error;
  });
  return openPracticeSigner(options);
}
