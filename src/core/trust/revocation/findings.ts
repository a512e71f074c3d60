import { type Finding, finding } from '../../report/findings.ts';
import { day, quote } from '../../base/text.ts';
import type { Certificate } from '../../x509/certificate.ts';
import { FORM, webAddresses } from '../../x509/general-name.ts';
import { pathFields } from '../../x509/path-fields.ts';
import { ON_HOLD, type Revocation } from './revocation.ts';
import type { StatusQuery } from './statement.ts';
import type { RevocationStatus } from './weigh.ts';

const REASONS: Record<number, string> = {
  1: 'its key was compromised',
  2: "its issuer's key was compromised",
  3: "its holder's affiliation changed",
  4: 'it was replaced',
  5: 'it is no longer in use',
  9: 'its privileges were withdrawn',
};

export function revocationFindings(
  answer: RevocationStatus,
  { certificate, obstacles, validation }: StatusQuery,
): Finding[] {
  const subject = `The certificate of ${quote(certificate.name)}`;
  if (answer.status === 'unknown') {
    const { isOnline } = validation.remote;
    const causes = [...obstacles, ...(answer.why === undefined ? [] : [answer.why])];
    const why = causes.join('; ') || 'no revocation list or OCSP answer for it is at hand';
    const again = isOnline ? 'Try again later' : 'Check again online';
    const address = listAddressOf(certificate);
    const next =
      address === undefined
        ? `${isOnline && causes.length === 0 ? 'Get' : `${again}, or get`} a current revocation list from its issuer`
        : `${again}, or fetch the revocation list from ${quote(address)} on a computer that can`;
    return [
      finding(
        'revocation-unknown',
        `${subject} could not be checked for revocation: ${why}. ${next}, and import it in Settings or with "sealbench trust import".`,
      ),
    ];
  }
  if (answer.status === 'revoked') {
    return [
      finding(
        'certificate-revoked',
        `${subject} was ${describe(answer.revocation)}. Do not rely on it; signing needs a certificate in good standing.`,
      ),
    ];
  }
  const findings: Finding[] = [];
  if (answer.revocation) {
    findings.push(
      finding(
        'revoked-later',
        `${subject} was good at the time of validation, but was later ${describe(answer.revocation)}.`,
      ),
    );
  }
  if (answer.basis.some(({ lacksDelta, revocation }) => lacksDelta && !revocation)) {
    findings.push(
      finding(
        'revocation-delta-missing',
        `${subject} is not on its issuer's current revocation list, but the updates to that list could not be had. Check again later.`,
      ),
    );
  }
  if (answer.basis.some(({ isWeak }) => isWeak)) {
    findings.push(
      finding(
        'algorithm-weak',
        `The revocation data for ${quote(certificate.name)} rests on SHA-1 or a short key, which is weak.`,
      ),
    );
  }
  return findings;
}

/** The path is sound, so its issuer wrote this address. */
function listAddressOf(certificate: Certificate): string | undefined {
  const names = pathFields(certificate)?.distributionPoints.flatMap((point) => point.names) ?? [];
  return webAddresses(names)[0] ?? names.find(({ form }) => form === FORM.uri)?.text;
}

function describe({ date, reason }: Revocation): string {
  const because = REASONS[reason];
  return `${reason === ON_HOLD ? 'suspended' : 'revoked'} on ${day(date)}${because ? ` because ${because}` : ''}`;
}
