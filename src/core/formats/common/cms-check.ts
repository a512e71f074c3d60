import { quote } from '../../base/text.ts';
import { createHash } from '../../crypto/hashes.ts';
import type { Finding } from '../../report/findings.ts';
import type { Certificate } from '../../x509/certificate.ts';
import { checkSigned, startCheck } from '../../x509/signature.ts';
import { CMS, type SignerInfo } from '../../x509/signer-info.ts';
import { flaw } from './fault.ts';
import { checkFindings, contentChanged } from './signatures.ts';

/** The check of one CMS signer, while the detached content passes. */
export interface SignerCheck {
  update(bytes: Buffer): void;
  finish(): Finding[];
}

/** `clause` is where the format says that the content must match. */
export function checkOfSigner(
  { hash, scheme: named, value, attested }: SignerInfo,
  signer: Certificate,
  clause: string,
): SignerCheck {
  const changed = contentChanged(signer, clause);
  // One hash serves for both the digest and the signature (RFC 5754), so that neither hides a weak one.
  const scheme = named?.hash === hash ? named : undefined;
  if (!attested || !scheme) {
    const check = startCheck(scheme, signer.key);
    return {
      update: (bytes) => {
        check.update(bytes);
      },
      finish: () => checkFindings(check.finish(value), named, signer, changed),
    };
  }
  const digest = createHash(scheme.hash);
  const forged = flaw(
    'signature-mismatch',
    `The signature was not made by the certificate of ${quote(signer.name)}, or was altered afterwards`,
  );
  return {
    update: (bytes) => void digest.update(bytes),
    finish: () => [
      ...(attested.contentType === CMS.data && digest.digest().equals(attested.digest) ? [] : [changed]),
      ...checkFindings(
        checkSigned({ data: attested.bytes, scheme, value }, signer.key),
        scheme,
        signer,
        forged,
      ),
    ],
  };
}
