// Why a file is not valid, in a few words. The finding itself has the particulars and the next step.
import type { Finding, FindingCode } from './findings.ts';

const IN_THE_FILE: Partial<Record<FindingCode, string>> = {
  'zip-damaged': 'The package is damaged or cut short.',
  'zip-headers-disagree': 'The package describes its own parts in two different ways.',
  'zip-hidden-data': 'The package holds hidden data that no signature covers.',
  'entry-missing': 'A part of the package is missing.',
  'entry-extra': 'The package holds a file that does not belong in it.',
  'entry-duplicate': 'The package holds two parts of the same name.',
  'entry-in-folder': 'The parts of the package lie in a folder, as when it is unpacked and zipped again.',
  'entry-not-a-file': 'A part of the package is a link or a folder, not a file.',
  'entry-encrypted': 'The package is locked with a password.',
  'entry-compression': 'The package is compressed in a way that its format does not allow.',
  'entry-checksum': 'A part of the package is damaged: its checksum is wrong.',
  'limit-exceeded': 'A part of the file is larger or more complex than Sealbench reads.',
  'text-encoding': 'A text in the file is not in the encoding that its format requires.',
  'version-malformed': 'The file does not state the version of its format correctly.',
  'version-later': 'This file follows a later version of the format, which this Sealbench cannot check.',
  'name-forbidden': 'The name stored for the content is not allowed.',
  'xml-malformed': 'The XML that holds the signature is damaged.',
  'xml-doctype': 'The XML that holds the signature has a DOCTYPE that is not allowed.',
  'signature-structure': 'The signature is not laid out as its format requires.',
  'signature-transform': 'The signature covers a transformed copy of the content, which is not allowed.',
  'signature-reference': 'The signature does not point at the content as its format requires.',
  'algorithm-not-allowed': 'The signature uses an algorithm that its format does not allow.',
  'certificate-malformed': 'A certificate in the file cannot be read.',
  'signer-mismatch': 'The signature and the certificates in the file do not agree on who signed.',
  'content-changed': 'The content was changed after it was signed.',
  'signature-mismatch': 'The signature is false or was altered.',
  'image-damaged': 'The image is damaged, cut short, or has bytes after its end.',
  'dsig-order': 'The signature does not enclose the whole image.',
  'dsig-checksum': "The image's signature is damaged: its checksum is wrong.",
  'dsig-length': "The image's signature has the wrong length.",
  'dsig-unknown': "The image's signature is of a kind that Sealbench cannot check.",
  'dsig-unknown-enclosed': 'The content is unchanged, but one of its signatures cannot be checked.',
  'veo-structure': 'The record is not laid out as VERS requires.',
  'lock-missing': 'The record lacks the lock on its signatures.',
  'certificate-block-broken': 'The certificates in the record do not form a chain.',
  'ios-malformed': 'The object is damaged or cut short.',
  'component-duplicate': 'The object holds two components of the same name.',
  'component-missing': 'A component that was signed is missing.',
  'pdf-damaged': 'The PDF is damaged, cut short, or open to more than one reading.',
  'byte-range-wrong': 'The PDF was rewritten after it was signed, or its signature leaves part of it out.',
  'change-forbidden': 'The document was changed after it was signed, in a way that its signer forbade.',
  'changed-after-signing': 'The document was changed after it was signed.',
  'content-not-covered': 'Part of this file is not signed, and anyone could have added it.',
  'timestamp-invalid': "The content is unchanged, but a signature's timestamp is false or was altered.",
  'bundle-damaged': 'The evidence bundle is damaged.',
};

/** Each follows "the certificate of NAME". */
const IN_THE_CERTIFICATE: Partial<Record<FindingCode, string>> = {
  'certificate-revoked': ', or one above it, was revoked',
  'certificate-signature-bad': ', or one above it, is forged or damaged',
  'certificate-not-personal': " is not a person's",
  'key-not-for-signing': ' is not meant for signing',
  'issuer-not-authority': ' comes from an issuer that is no certificate authority',
  'issuer-key-usage': ' comes from an issuer whose key may not issue certificates',
  'path-too-long': ' has a longer chain than its issuers allow',
  'name-constraint': ' has a name in its chain that its issuers do not allow',
  'policy-missing': ' lacks a policy that is required',
  'policy-mapping': ' has a policy mapping in its chain that is not allowed',
  'critical-extension-unknown': ', or one above it, sets a condition that Sealbench does not know',
  'algorithm-broken': ' rests on an algorithm or a key that can be forged',
  'approval-required': ' lacks the approval that is required here',
  'root-untrusted': ' comes from a root that is not trusted',
  'issuer-missing': " cannot be confirmed: an issuer's certificate is missing",
  'path-too-complex': ' has too many possible chains to check',
  'algorithm-unsupported': ' rests on an algorithm that Sealbench cannot check',
  'certificate-expired': ', or one above it, has expired',
  'certificate-not-yet-valid': ', or one above it, is not valid yet',
  'revocation-unknown': ' could not be checked for revocation',
};

/** One sentence. `holders` names those whose certificates are in doubt, where the file itself is intact. */
export function causeInShort({ code, message }: Finding, holders?: string): string {
  const fault = IN_THE_CERTIFICATE[code];
  if (fault !== undefined && holders !== undefined)
    return `The content is unchanged, but the certificate of ${holders}${fault}.`;
  return IN_THE_FILE[code] ?? message.replace(/(?<=\.) [A-Z].*/s, '');
}
