// What can be said of one certificate of a path without looking at the rest.
import { type Finding, finding, type FindingCode } from '../../report/findings.ts';
import { day, quote } from '../../base/text.ts';
import type { Certificate } from '../../x509/certificate.ts';
import { EXTENSION } from '../../x509/extensions.ts';
import { modulusBits, type PublicKey } from '../../x509/public-key.ts';
import { checkSigned, isBroken, isBrokenKey, isWeakKey } from '../../x509/signature.ts';
import { keyIdentifiersAgree } from './build.ts';

const ASK_ISSUER = 'Do not rely on it; its holder needs another certificate.';

export function fault(code: FindingCode, certificate: Certificate, what: string, next = ASK_ISSUER): Finding {
  return finding(code, `The certificate of ${quote(certificate.name)} ${what}. ${next}`.trim());
}

export function dateFindings(
  certificate: Certificate,
  at: Date,
  { notBefore, notAfter }: { notBefore: Date; notAfter: Date } = certificate,
): Finding[] {
  if (at > notAfter) {
    const next =
      'Without proof of when the file was signed, it needs a new signature with a current certificate.';
    return [fault('certificate-expired', certificate, `expired on ${day(notAfter)}`, next)];
  }
  if (at >= notBefore) return [];
  return [
    fault(
      'certificate-not-yet-valid',
      certificate,
      `is not valid before ${day(notBefore)}`,
      "Check this computer's clock.",
    ),
  ];
}

/** How an algorithm that can be broken is judged: as a fault, or as a link that proves nothing. */
export type OnBroken = (certificate: Certificate, what: string) => Finding;

export const REFUSE_BROKEN: OnBroken = (certificate, what) => fault('algorithm-broken', certificate, what);

export const DOUBT_BROKEN: OnBroken = (certificate, what) =>
  fault(
    'link-forgeable',
    certificate,
    what,
    'The chain does not prove who signed, so confirm that in another way.',
  );

export function keyFindings(certificate: Certificate, key: PublicKey, onBroken: OnBroken): Finding[] {
  const bits = modulusBits(key) ?? Infinity;
  if (isBrokenKey(key)) return [onBroken(certificate, `has a key of ${bits} bits, which can be broken`)];
  return isWeakKey(key)
    ? [fault('algorithm-weak', certificate, `has a key of ${bits} bits, which is weak`, '')]
    : [];
}

export function signatureFindings(
  certificate: Certificate,
  issuer: Certificate,
  issuerKey: PublicKey,
  onBroken: OnBroken,
): Finding[] {
  const { scheme } = certificate.signed;
  if (isBroken(scheme))
    return [onBroken(certificate, `is signed with ${scheme?.hash.toUpperCase() ?? ''}, which can be forged`)];
  switch (checkSigned(certificate.signed, issuerKey)) {
    case 'bad':
      return [
        fault(
          'certificate-signature-bad',
          certificate,
          `was not signed by ${quote(issuer.name)}, as it claims, or was altered`,
          'Do not rely on it.',
        ),
      ];
    case 'unsupported':
      return [
        fault(
          'algorithm-unsupported',
          certificate,
          'is signed with an algorithm that Sealbench cannot check',
          'Check it with another program.',
        ),
      ];
    case 'good':
      return scheme?.hash === 'sha1'
        ? [fault('algorithm-weak', certificate, 'is signed with SHA-1, which is weak', '')]
        : [];
  }
}

/** RFC 5280 section 4.2.1.2 wants them equal. The signature holds, and another certificate of the issuer may agree. */
export function keyIdentifierFindings(certificate: Certificate, issuer: Certificate): Finding[] {
  if (keyIdentifiersAgree(issuer, certificate)) return [];
  return [
    fault(
      'key-identifier-mismatch',
      certificate,
      `names another key identifier for ${quote(issuer.name)} than that authority's certificate has (RFC 5280 section 4.2.1.2)`,
      'Ask its issuer for a certificate of the authority that agrees.',
    ),
  ];
}

export function extensionFindings(certificate: Certificate): Finding[] {
  const unknown = certificate.extensions.unknownCritical(Object.values(EXTENSION));
  return unknown === undefined
    ? []
    : [
        fault(
          'critical-extension-unknown',
          certificate,
          `has a critical extension, ${unknown}, that is not known (RFC 5280 section 4.2)`,
        ),
      ];
}

export function issuerFindings(certificate: Certificate, isAnchor: boolean): Finding[] {
  // The oldest roots have no extensions at all.
  const isOldRoot =
    isAnchor && certificate.isSelfIssued && !certificate.extensions.bytes(EXTENSION.basicConstraints);
  if (!certificate.isAuthority && !isOldRoot) {
    return [
      fault(
        'issuer-not-authority',
        certificate,
        'issued another, but is not that of a certificate authority (RFC 5280 section 6.1.4 k)',
        'Do not rely on what it issued.',
      ),
    ];
  }
  if (certificate.allows('keyCertSign')) return [];
  return [
    fault(
      'issuer-key-usage',
      certificate,
      'issued another, but its key may not sign certificates (RFC 5280 section 6.1.4 n)',
      'Do not rely on what it issued.',
    ),
  ];
}
