import { type Finding, finding, type Verdict, verdictOf } from '../report/findings.ts';
import type { Approval, CertificateSummary } from '../report/report.ts';
import { Trust } from '../trust/index.ts';
import type { TrustOptions } from '../trust/options.ts';
import type { PolicyOptions } from '../trust/path/policies.ts';
import { readCertificateFile } from '../trust/store/trust-files.ts';
import type { Certificate } from '../x509/certificate.ts';

export interface CheckCertificateOptions extends TrustOptions, PolicyOptions {}

/**
 * The verdict on one certificate, with its path.
 *
 * @example
 * const { verdict, chain, findings } = await checkCertificate('signer.pem');
 */
export interface CertificateReport extends CertificateSummary {
  file: string;
  verdict: Verdict;
  approval: Approval;
  assurance: string | null;
  validatedAt: string;
  /** The certificate's issuers as far as they are known, nearest first. */
  chain: CertificateSummary[];
  /** The acceptable policies that the path is valid for. */
  policies: string[];
  findings: Finding[];
}

/**
 * RFC 5280 validation alone. Of several certificates, the first that issued none of the others is checked.
 *
 * @example
 * await checkCertificate('signer.pem', { anchors: ['root.pem'], certificates: ['ca.pem'] });
 */
export async function checkCertificate(
  file: string,
  options: CheckCertificateOptions = {},
): Promise<CertificateReport> {
  const certificates = await readCertificateFile(file);
  const issuedNone = (candidate: Certificate): boolean =>
    !certificates.some((other) => other !== candidate && other.issuerKey === candidate.subjectKey);
  const target = certificates.find(issuedNone) ?? certificates[0];
  const trust = await Trust.load(options);
  const { findings, approval, assurance, chain, policies } = await trust.assessCertificate(
    target,
    certificates,
    options,
  );

  const verdict = verdictOf(findings);
  if (verdict === 'valid' && options.policies?.length && policies.length === 0) {
    findings.push(
      finding(
        'policy-not-matched',
        'The path is under none of the policies that you named. RFC 5280 accepts that, unless an explicit policy is required.',
      ),
    );
  }
  return {
    file,
    verdict,
    approval,
    assurance,
    ...target.summary(),
    validatedAt: trust.at.toISOString(),
    chain: chain.map((issuer) => issuer.summary()),
    policies,
    findings,
  };
}
