import { SealbenchError } from '../../base/errors.ts';
import { readSmallFile } from '../../files/input-file.ts';
import { quote } from '../../base/text.ts';
import { TAG } from '../../asn1/tags.ts';
import { chooseCertificate } from '../choose.ts';
import { type Signer, softwareSigner } from '../signer.ts';

const MAX_FILE_BYTES = 4 << 20;

export interface Pkcs12Options {
  /** Called only where the file has a password. */
  askPassword: () => string | Promise<string>;
  /** Part of a name, or a serial number or fingerprint, for a file with several keys. */
  certificate?: string;
}

/**
 * A signer from a `.p12` or `.pfx` file.
 *
 * @example
 * const signer = await openPkcs12Signer('eca.p12', { askPassword: () => promptFor('eca.p12') });
 */
export async function openPkcs12Signer(file: string, options: Pkcs12Options): Promise<Signer> {
  // Loaded late, since it brings pkijs.
  const { unseal } = await import('./unseal.ts');
  const bytes = withoutBase64(await readSmallFile(file, MAX_FILE_BYTES));
  const bags = (await unseal(file, bytes, '')) ?? (await unseal(file, bytes, await options.askPassword()));
  if (!bags)
    throw new SealbenchError(
      'password-wrong',
      `That is not the password of ${quote(file)}. Check it and try again.`,
    );

  const pairs = bags.keys.flatMap((key) => {
    const own = bags.certificates.filter((certificate) => key.belongsTo(certificate.key.info));
    return own.map((certificate) => ({ key, certificate, labels: [], holder: file }));
  });
  if (pairs.length === 0) {
    throw new SealbenchError(
      'certificate-not-found',
      `${quote(file)} holds no certificate with its private key. Export it again, with the key.`,
    );
  }
  const { key, certificate } = chooseCertificate(pairs, options.certificate);
  return softwareSigner(key, certificate, bags.certificates);
}

/** Key vaults and `certutil -encode` give the file as text. Node passes over line ends and a byte-order mark. */
function withoutBase64(bytes: Buffer): Buffer {
  if (bytes[0] === TAG.sequence) return bytes;
  return Buffer.from(
    bytes
      .toString('latin1')
      .replaceAll('\0', '')
      .replace(/-----[^-]*-----/g, ''),
    'base64',
  );
}
