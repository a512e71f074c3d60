import { createPublicKey } from 'node:crypto';
import { SealbenchError } from '../../base/errors.ts';
import { readSmallFile } from '../../files/input-file.ts';
import { quote } from '../../base/text.ts';
import { TAG } from '../../asn1/tags.ts';
import { chooseCertificate } from '../card/choose.ts';
import { type Signer, softwareSigner } from '../signer.ts';
import { type Bags, openBags, readPfx } from './bags.ts';
import { macMatches, spellingsOf, UnsupportedScheme } from './password-crypto.ts';

const LARGEST_FILE = 4 << 20;
const SPKI = { format: 'der', type: 'spki' } as const;

export interface Pkcs12Options {
  /** Called only where the file has a password. */
  askPassword: () => string | Promise<string>;
  /** Part of a name, or a serial number or fingerprint, for a file with several keys. */
  certificate?: string;
}

/** A signer from a `.p12` or `.pfx` file. */
export async function openPkcs12Signer(file: string, options: Pkcs12Options): Promise<Signer> {
  const bytes = withoutBase64(await readSmallFile(file, LARGEST_FILE));
  const bags = (await unseal(file, bytes, '')) ?? (await unseal(file, bytes, await options.askPassword()));
  if (!bags)
    throw new SealbenchError(
      'password-wrong',
      `That is not the password of ${quote(file)}. Check it and try again.`,
    );

  const pairs = bags.keys.flatMap((key) => {
    const publicKey = createPublicKey(key).export(SPKI);
    const own = bags.certificates.filter((certificate) =>
      certificate.publicKey?.export(SPKI).equals(publicKey),
    );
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

/** Undefined where the password is wrong. */
async function unseal(file: string, bytes: Buffer, typed: string): Promise<Bags | undefined> {
  try {
    const { safe, macData } = readPfx(bytes);
    for (const password of spellingsOf(typed)) {
      if (macData && !macMatches(macData, safe, password)) continue;
      try {
        return await openBags(safe, password);
      } catch (error) {
        // Without a MAC, a wrong password shows only as rubbish.
        if (macData ?? error instanceof UnsupportedScheme) throw error;
      }
    }
    return undefined;
  } catch (cause) {
    const fault =
      cause instanceof UnsupportedScheme
        ? `is protected in a way that Sealbench cannot open (${cause.message}). Export it again with AES-256.`
        : 'is not a PKCS#12 file, or is damaged. Choose the .p12 or .pfx file that holds your key.';
    throw new SealbenchError('pkcs12-unreadable', `${quote(file)} ${fault}`, { cause });
  }
}
