import type { CertificateSummary, Covered, Report, SignatureReport } from './report.ts';

/** A line of a report, as the window and the printed report show it. */
export interface Fact {
  name: string;
  value: string;
  /** A number to compare digit by digit. */
  exact?: boolean;
}

export function timeInWords(time: string): string {
  return `${time.slice(0, 10)} ${time.slice(11, 19)} UTC`;
}

export function fingerprintFact(name: string, sha256: string): Fact {
  return { name, value: sha256.replace(/.{8}(?!$)/g, '$& '), exact: true };
}

/** Only a valid signature is known to lack approval. */
export function approvalInWords({
  assurance,
  verdict,
}: Pick<SignatureReport, 'assurance' | 'verdict'>): string {
  return assurance ?? (verdict === 'valid' ? 'None' : 'Not established');
}

/** A signature that does not hold names no signer, only a claim. */
export function signerFacts(signature: SignatureReport, { integrity }: Report): Fact[] {
  const { name, issuerName, notAfter, practice, role, claimedTime, provenTime, timestampAuthority } =
    signature;
  return [
    { name: integrity === 'intact' ? 'Signer' : 'Claims to be', value: name },
    { name: 'Issued by', value: issuerName },
    { name: 'Approval', value: practice ? 'None: a practice identity' : approvalInWords(signature) },
    { name: 'Expires', value: notAfter.slice(0, 10) },
    ...factIf('Role', role),
    ...factIf(
      'Signed before',
      provenTime && `${timeInWords(provenTime)}, as ${timestampAuthority ?? 'a timestamp'} proves`,
    ),
    ...factIf('Claimed time', claimedTime && `${timeInWords(claimedTime)} (not proven)`),
  ];
}

export function factIf(name: string, value: string | undefined): Fact[] {
  return value === undefined ? [] : [{ name, value }];
}

export function certificateFacts(certificate: CertificateSummary): Fact[] {
  return [
    { name: 'Subject', value: certificate.subject },
    { name: 'Issuer', value: certificate.issuer },
    { name: 'Valid from', value: timeInWords(certificate.notBefore) },
    { name: 'Valid until', value: timeInWords(certificate.notAfter) },
    { name: 'Serial number', value: certificate.serial, exact: true },
    fingerprintFact('SHA-256', certificate.sha256),
  ];
}

export function bundleFacts({ bundle }: Report): Fact[] {
  if (!bundle) return [];
  return [
    { name: 'Bundle for', value: bundle.name },
    { name: 'Received', value: `${timeInWords(bundle.claimedReceivedAt)}, as the bundle claims` },
    {
      name: 'Existed by',
      value:
        bundle.timestampedAt === null
          ? 'Not proven'
          : `${timeInWords(bundle.timestampedAt)}, as a timestamp proves`,
    },
  ];
}

/** Which signatures cover a document or a detail, counting from one. */
export function coverInWords({ signedBy }: Covered): string {
  return signedBy.length === 0 ? 'Not signed' : `Signature ${signedBy.map((place) => place + 1).join(', ')}`;
}

export function contentFacts({ content, documents }: Report): Fact[] {
  if (!content) return [];
  // Only the formats that list their documents sign their names.
  const caveat = documents === undefined ? ' (the name is not signed)' : '';
  return [
    {
      name: 'File name',
      value: content.name === null ? 'None that is usable' : content.name + caveat,
    },
    { name: 'Size', value: `${content.size.toLocaleString('en-US')} bytes` },
    fingerprintFact('SHA-256', content.sha256),
  ];
}
