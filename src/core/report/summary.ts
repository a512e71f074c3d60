import { causeInShort } from './causes.ts';
import { type Finding, FINDING_EFFECTS, type FindingCode } from './findings.ts';
import { transferFaultInShort } from './transfer-faults.ts';
import type { Report, SignatureReport } from './report.ts';
import { quote, visible } from '../base/text.ts';

/** These say the most about a file, whatever else is wrong with it. */
const FOREMOST: FindingCode[] = [
  'version-later',
  'content-changed',
  'signature-mismatch',
  'change-forbidden',
  'changed-after-signing',
];

/** The verdict and its cause, in short. Where the signature does not hold, a signer is named only as a claim. */
export function summarize(report: Omit<Report, 'summary'>, detailsAreContent = false): string {
  const { verdict, integrity, approval, signatures } = report;
  const fault = report.findings[0] && transferFaultInShort(report.findings[0]);
  if (fault !== undefined) return fault;
  if (report.findings.some(({ code }) => code === 'signature-not-checked'))
    return 'This file has a kind of signature that Sealbench does not check.';
  if (verdict === 'unsigned') return 'This file is not signed.';
  const cause = causeOf(report);
  if (integrity !== 'intact')
    return (cause ? causeInShort(cause) : 'The signature does not hold.') + claimOf(signatures);
  if (cause?.code === 'practice-elsewhere')
    return 'Signed for practice and unchanged since, which proves nothing about who signed.';
  if (cause) {
    const doubted = signatures.filter((signature) => signature.verdict === verdict);
    const holders = [...new Set(doubted.map(({ name }) => visible(name)))].join(' or ');
    return causeInShort(cause, holders === '' ? undefined : holders);
  }
  if (signatures.some(({ practice }) => practice))
    return 'Signed for practice on this computer and unchanged since; not for submission.';
  const levels = [...new Set(signatures.map(({ assurance }) => assurance))].join(', ');
  const credited = creditsOf(report, detailsAreContent);
  return approval === 'none'
    ? `Signed by ${credited} and unchanged since, with a certificate that is not an ECA or DoD one.`
    : `Signed by ${credited} and unchanged since, with an approved certificate (${levels}).`;
}

/** The finding that decided the verdict. A valid file has none. */
function causeOf({ verdict, findings }: Omit<Report, 'summary'>): Finding | undefined {
  const deciding = findings.filter(({ code }) => FINDING_EFFECTS[code] === verdict);
  return [...FOREMOST.flatMap((first) => deciding.filter(({ code }) => code === first)), ...deciding][0];
}

/** Whom to ask about a broken file. Anyone can put any certificate into one. */
function claimOf(signatures: readonly SignatureReport[]): string {
  const names = new Set(signatures.map(({ name }) => quote(name)));
  return names.size === 0 ? '' : ` It claims to be from ${[...names].join(' and ')}, which is not proven.`;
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
