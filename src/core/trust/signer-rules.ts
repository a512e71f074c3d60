// What is asked of a certificate that signs files, beyond RFC 5280.
import { type Finding, finding, type FindingCode, verdictOf } from '../report/findings.ts';
import type { SignerRules } from '../report/signer-rules.ts';
import { day, quote } from '../base/text.ts';
import type { Certificate } from '../x509/certificate.ts';
import { DOCUMENT_PURPOSES, PURPOSE } from '../x509/purposes.ts';
import { isNotAPerson } from './approval.ts';
import type { Assessment } from './assessment.ts';
import { fault } from './path/certificate-rules.ts';
import type { Program } from './store/pinned-roots.ts';

const EXPIRY_WARNING_DAYS = 30;
const DAY = 24 * 60 * 60 * 1000;

export function signerFindings(
  signer: Certificate,
  issuedUnder: Program | undefined,
  { personalSigningKey }: SignerRules,
): Finding[] {
  const unfit = (code: FindingCode, what: string): Finding[] => [
    personalSigningKey
      ? fault(code, signer, what, personalSigningKey.advice)
      : fault(
          'purpose-unfit',
          signer,
          what,
          'This format does not forbid that, but its issuer does not stand behind such a signature.',
        ),
  ];
  const serves = (...wanted: readonly string[]): boolean =>
    signer.purposes?.some((purpose) => wanted.includes(purpose)) ?? true;
  const isForDocuments = serves(PURPOSE.any, ...DOCUMENT_PURPOSES);
  if (issuedUnder && isNotAPerson(signer, issuedUnder))
    return unfit('certificate-not-personal', 'belongs to a device or a service, not to a person');
  if (!signer.maySign || !(isForDocuments || serves(PURPOSE.clientAuthentication, PURPOSE.smartCardLogon)))
    return unfit('key-not-for-signing', 'is not meant for signing documents');
  if (isForDocuments || signer.keyUsages?.includes('nonRepudiation')) return [];
  return [
    fault(
      'key-for-login',
      signer,
      'is meant for logging in',
      'A card usually holds another for signing, which is the better choice.',
    ),
  ];
}

/** DoD approves other PKIs too, which Sealbench does not know. So this says only what the certificate is not. */
export function notApprovedFinding({ approvalAskedBy }: SignerRules): Finding {
  const asked = approvalAskedBy === undefined ? '' : `, which is what ${approvalAskedBy} asks for`;
  return finding('not-approved', `The certificate is not an ECA or DoD certificate for a person${asked}.`);
}

/** The answer to "may this certificate sign now?" */
export interface Fitness {
  /** Why it must not, as a message. */
  refusal: string | undefined;
  warnings: Finding[];
}

export function fitnessToSign(signer: Certificate, { findings, practice }: Assessment, at: Date): Fitness {
  const refused = (refusal: string): Fitness => ({ refusal, warnings: [] });
  const subject = `The certificate of ${quote(signer.name)}`;
  const error = findings.find((found) => verdictOf([found]) === 'invalid');
  if (at > signer.notAfter)
    return refused(`${subject} expired on ${day(signer.notAfter)}, so it cannot sign. Have it renewed.`);
  if (at < signer.notBefore)
    return refused(
      `${subject} is not valid before ${day(signer.notBefore)}, so it cannot sign. Check this computer's clock.`,
    );
  if (error) return refused(error.message);
  // A file that was signed so could never be found valid.
  if (findings.some(({ code }) => code === 'purpose-unfit'))
    return refused(`${subject} is not a person's certificate for signing documents. Choose another.`);
  if (findings.some(({ code }) => code === 'link-forgeable'))
    return refused(`${subject} has a chain that could be forged, so it cannot sign. Choose another.`);

  const warnings = [...findings];
  if (!practice && signer.notAfter.getTime() - at.getTime() < EXPIRY_WARNING_DAYS * DAY) {
    warnings.push(
      finding(
        'certificate-expires-soon',
        `${subject} expires on ${day(signer.notAfter)}. Upload the signed file before then, and have the certificate renewed.`,
      ),
    );
  }
  return { refusal: undefined, warnings };
}
