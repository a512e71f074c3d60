// What the formats that hold several signatures ask of each one.
import { mayFallBack } from '../../crypto/provider.ts';
import { type Finding, finding, verdictOf } from '../../report/findings.ts';
import { quote } from '../../base/text.ts';
import { Certificate, whyUnreadable } from '../../x509/certificate.ts';
import { describeScheme, isBroken, type Scheme, type SignatureCheck } from '../../x509/signature.ts';
import { Fault, flaw, overLimit } from './fault.ts';

/** Each may cost one more hashing of the content, and the judging of one chain. */
export const MAX_SIGNATURES = 32;
const MAX_CERTIFICATES = 256;
const MAX_CERTIFICATE_BYTES = 1 << 20;

/** Parses the certificates of one file, and counts them. */
export class CertificateReader {
  #count = 0;
  #size = 0;

  read(der: Uint8Array): Certificate {
    if (++this.#count > MAX_CERTIFICATES) throw overLimit(MAX_CERTIFICATES, 'certificates');
    if ((this.#size += der.length) > MAX_CERTIFICATE_BYTES)
      throw overLimit(MAX_CERTIFICATE_BYTES, 'bytes of certificates');
    const certificate = Certificate.tryParse(der);
    if (certificate) return certificate;
    throw new Fault(
      'certificate-malformed',
      `A certificate that came with a signature ${whyUnreadable(der)}`,
    );
  }
}

/** `mismatch` is what a signature that does not verify means in this place. */
export function checkFindings(
  outcome: SignatureCheck,
  scheme: Scheme | undefined,
  signer: Certificate,
  mismatch: Finding,
): Finding[] {
  const subject = `The signature of ${quote(signer.name)} uses ${describeScheme(scheme)}`;
  if (isBroken(scheme)) return [flaw('algorithm-broken', `${subject}, which can be forged`)];
  if (outcome === 'unsupported')
    return [
      finding(
        'algorithm-not-allowed',
        `${subject}, ${mayFallBack() ? 'in a way that Sealbench cannot check' : 'which Sealbench cannot check with the cryptography that your administrator allows'}. Ask the sender to sign with RSA and SHA-256.`,
      ),
    ];
  if (outcome === 'bad') return [mismatch];
  return scheme?.hash === 'sha1' ? [finding('algorithm-weak', `${subject}, which is weak.`)] : [];
}

export function contentChanged(signer: Certificate, clause: string): Finding {
  return flaw(
    'content-changed',
    `The content does not match the signature of ${quote(signer.name)}: one of them was changed after signing (${clause})`,
  );
}

export function isSound(findings: readonly Finding[]): boolean {
  return verdictOf(findings) !== 'invalid';
}

/** Such as "signatures 1 and 2", from places that count from zero. */
export function nameSignatures(places: readonly number[]): string {
  const numbers = new Intl.ListFormat('en-US').format(places.map((place) => String(place + 1)));
  return `${places.length > 1 ? 'signatures' : 'signature'} ${numbers}`;
}
