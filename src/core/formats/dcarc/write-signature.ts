import { formatName } from '../../x509/name-text.ts';
import type { WriteOptions } from '../format.ts';
import { canonicalize } from '../../xml/canonical.ts';
import { MAX_CERTIFICATES } from './read-signature.ts';
import { type FormatVersion, XMLDSIG } from './versions.ts';
import { parseXml } from '../../xml/document.ts';

/** The signature entry. It has no white space between elements, which .NET drops unless told not to. */
export async function writeSignature(
  digest: Buffer,
  version: FormatVersion,
  { signer, chain, sign }: WriteOptions,
): Promise<Buffer> {
  const signedContent =
    method('CanonicalizationMethod', version.canonicalization) +
    method('SignatureMethod', version.signatureMethod) +
    `<Reference URI="content">${method('DigestMethod', version.digestMethod)}${element('DigestValue', base64(digest))}</Reference>`;
  const signed = canonicalize(parseXml(`<SignedInfo xmlns="${XMLDSIG}">${signedContent}</SignedInfo>`));
  const value = await sign(signed, version.hash);

  const issuerSerial = element(
    'X509IssuerSerial',
    element('X509IssuerName', escapeText(formatName(signer.issuer))),
    element('X509SerialNumber', signer.serial.toString()),
  );
  const certificates = [signer, ...chain]
    .slice(0, MAX_CERTIFICATES)
    .map(({ der }) => element('X509Certificate', base64(der)));
  const parts = [
    element('SignedInfo', signedContent),
    element('SignatureValue', base64(value)),
    element('KeyInfo', element('X509Data', issuerSerial, ...certificates)),
  ];
  return Buffer.from(
    `<?xml version="1.0" encoding="UTF-8"?>\r\n<Signature xmlns="${XMLDSIG}">${parts.join('')}</Signature>\r\n`,
  );
}

function element(name: string, ...content: string[]): string {
  return `<${name}>${content.join('')}</${name}>`;
}

function method(name: string, algorithm: string): string {
  return `<${name} Algorithm="${algorithm}"/>`;
}

function base64(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString('base64');
}

function escapeText(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}
