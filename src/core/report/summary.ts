import type { Report } from './report.ts';
import { visible } from '../base/text.ts';

/** The verdict in one sentence. It names a signer only where the signature holds. */
export function summarize(report: Omit<Report, 'summary'>, detailsAreContent = false): string {
  const { verdict, integrity, approval, signatures, findings } = report;
  const has = (code: string): boolean => findings.some((found) => found.code === code);
  if (verdict === 'unsigned') return 'This file is not signed.';
  if (has('version-later'))
    return 'This file follows a later version of the format, which this Sealbench cannot check.';
  if (has('content-changed')) return 'The content was changed after it was signed.';
  if (has('signature-mismatch')) return 'The signature is false or was altered.';
  if (integrity !== 'intact')
    return 'This file is damaged or breaks the rules of its format, so its signature does not count.';

  const signers = [...new Set(signatures.map(({ name }) => visible(name)))].join(' and ');
  if (has('timestamp-invalid'))
    return "The content is unchanged, but a signature's timestamp is false or was altered.";
  if (verdict === 'invalid')
    return `The content is unchanged, but the certificate of ${signers} is not acceptable.`;
  if (has('dsig-unknown-enclosed'))
    return 'The content is unchanged, but one of its signatures cannot be checked.';
  if (has('content-not-covered')) return 'Part of this file is not signed, and anyone could have added it.';
  if (signatures.some(({ practice }) => practice)) {
    return verdict === 'valid'
      ? 'Signed for practice on this computer and unchanged since; not for submission.'
      : 'Signed for practice and unchanged since, which proves nothing about who signed.';
  }
  if (verdict === 'indeterminate')
    return `The content is unchanged, but it cannot be confirmed that ${signers} signed it.`;
  const levels = [...new Set(signatures.map(({ assurance }) => assurance))].join(', ');
  const credited = creditsOf(report, detailsAreContent);
  return approval === 'none'
    ? `Signed by ${credited} and unchanged since, with a certificate that is not DoD-approved.`
    : `Signed by ${credited} and unchanged since, with an approved certificate (${levels}).`;
}

/** Someone who signed an earlier revision, or one document of several, has not signed the rest. */
function creditsOf(
  { signatures, documents = [], details = [] }: Omit<Report, 'summary'>,
  detailsAreContent: boolean,
): string {
  const parts = [
    ...documents,
    ...(detailsAreContent ? details.filter(({ signedBy }) => signedBy.length > 0) : []),
  ];
  const signedAll = (signer: string): boolean =>
    parts.every(({ signedBy }) => signedBy.some((place) => signatures[place]?.subject === signer));
  const credits = signatures.map(
    ({ name, subject }) => visible(name) + (signedAll(subject) ? '' : ' (in part)'),
  );
  return [...new Set(credits)].join(' and ');
}
