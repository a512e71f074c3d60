// What is asked of a certificate that signs files, beyond RFC 5280.
import { type Finding, finding, verdictOf } from '../report/findings.ts';
import { day, quote } from '../base/text.ts';
import type { Certificate } from '../x509/certificate.ts';
import { DOCUMENT_PURPOSES, PURPOSE } from '../x509/purposes.ts';
import { isNotAPerson } from './approval.ts';
import type { Assessment } from './assessment.ts';
import { fault } from './path/certificate-rules.ts';
import type { Program } from './store/pinned-roots.ts';

const EXPIRY_WARNING_DAYS = 30;
const DAY = 24 * 60 * 60 * 1000;
const USE_SIGNING_ONE = 'The file must be signed with the signing certificate of a CAC or ECA token.';

export function signerFindings(signer: Certificate, issuedUnder: Program | undefined): Finding[] {
  const serves = (...wanted: readonly string[]): boolean =>
    signer.purposes?.some((purpose) => wanted.includes(purpose)) ?? true;
  const isForDocuments = serves(PURPOSE.any, ...DOCUMENT_PURPOSES);
  if (issuedUnder && isNotAPerson(signer, issuedUnder)) {
    return [
      fault(
        'certificate-not-personal',
        signer,
        'belongs to a device or a service, not to a person',
        USE_SIGNING_ONE,
      ),
    ];
  }
  if (!signer.maySign || !(isForDocuments || serves(PURPOSE.clientAuthentication, PURPOSE.smartCardLogon))) {
    return [fault('key-not-for-signing', signer, 'is not meant for signing documents', USE_SIGNING_ONE)];
  }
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

export const NOT_APPROVED_FINDING: Finding = finding(
  'not-approved',
  'The certificate is not a DoD-approved ECA or DoD certificate for a person, which the EVM-CR requires.',
);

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
