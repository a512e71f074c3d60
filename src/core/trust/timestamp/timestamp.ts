import { type Finding, finding, type Verdict, verdictOf, worstFirst } from '../../report/findings.ts';
import type { CertificateSummary } from '../../report/report.ts';
import { Certificate } from '../../x509/certificate.ts';
import { EXTENSION } from '../../x509/extensions.ts';
import { PURPOSE } from '../../x509/purposes.ts';
import { Trust } from '../index.ts';
import { type Fetch, fetchOverHttp } from '../network/requests.ts';
import type { TrustOptions } from '../options.ts';
import { CLOCK_SKEW } from '../revocation/statement.ts';
import type { TimestampRequestOptions } from './request.ts';
import { grantedToken, readTimestampToken, type Stamped, type TimestampToken } from './token.ts';
import { readCertificateFile } from '../store/trust-files.ts';

/**
 * The verdict on an RFC 3161 timestamp.
 *
 * @example
 * const { verdict, time } = await verifyTimestamp(token, data);
 */
export interface TimestampReport {
  verdict: Verdict;
  /** ISO 8601. It proves something only where the verdict is `valid`. */
  time: string | null;
  authority: CertificateSummary | null;
  findings: Finding[];
}

/**
 * A token for the SHA-256 of the data. It is checked against the request; `verifyTimestamp` judges its authority.
 *
 * @example
 * const token = await requestTimestamp(data, { authority: 'http://tsa.example' });
 */
export function requestTimestamp(data: Uint8Array, options: TimestampRequestOptions): Promise<Uint8Array> {
  return requestTimestampBy(fetchOverHttp, data, options);
}

/** Loaded late, with pkijs, which judging a token does not need. */
export async function requestTimestampBy(
  fetch: Fetch,
  data: Uint8Array,
  options: TimestampRequestOptions,
): Promise<Uint8Array> {
  return (await import('./request.ts')).fetchToken(fetch, data, options);
}

/**
 * Checks that a token, or the whole response that holds it, stamps the data, and judges its authority's chain at the time of validation.
 *
 * @example
 * await verifyTimestamp(token, data, { anchors: ['authority-root.pem'] });
 */
export async function verifyTimestamp(
  der: Uint8Array,
  data: Uint8Array,
  options: TrustOptions = {},
): Promise<TimestampReport> {
  return judgeTimestamp(der, data, await Trust.load(options), options);
}

type Sources = Pick<TrustOptions, 'certificates' | 'anchors'> & { evidence?: { certificates: Uint8Array[] } };

/** `sources` may hold the authority's certificate, where the token does not. */
export async function judgeTimestamp(
  der: Uint8Array,
  data: Stamped,
  trust: Trust,
  sources: Sources = {},
): Promise<TimestampReport> {
  const token = readTimestampToken(grantedToken(der) ?? der);
  const authority = token && (await authorityOf(token, sources));
  const findings = token ? tokenFindings(token, data, authority) : [invalid('cannot be read')];
  if (authority && verdictOf(findings) !== 'invalid') {
    // Judged no earlier than it signed, or a key compromised in between would pass. Approval is for people.
    const judge = trust.asOf(trust.at < token.time ? token.time : trust.at, []);
    findings.push(...(await judge.assessCertificate(authority, token.certificates)).findings);
  }
  return {
    verdict: verdictOf(findings),
    time: token?.time.toISOString() ?? null,
    authority: authority?.summary() ?? null,
    findings: worstFirst(findings),
  };
}

/** A token usually carries it, and then no file is read a second time. */
async function authorityOf(
  token: TimestampToken,
  { certificates = [], anchors = [], evidence }: Sources,
): Promise<Certificate | undefined> {
  const isNamed = (certificate: Certificate): boolean => token.names(certificate);
  const carried = token.certificates.find(isNamed);
  if (carried) return carried;
  const offered = (await Promise.all([...certificates, ...anchors].map(readCertificateFile))).flat();
  return [...offered, ...Certificate.parseAll(evidence?.certificates ?? [])].find(isNamed);
}

function tokenFindings(token: TimestampToken, data: Stamped, authority: Certificate | undefined): Finding[] {
  if (!token.stamps(data)) return [invalid('was made for other data, or with a hash that is not accepted')];
  if (!authority)
    return [
      finding(
        'issuer-missing',
        "The timestamp authority's certificate is missing. Get it from the authority, and supply it.",
      ),
    ];
  if (!token.isSignedBy(authority)) return [invalid('has a wrong signature, or was altered')];
  // RFC 3161 section 2.3: this one purpose, in a critical extension.
  const isDedicated =
    authority.purposes?.join() === PURPOSE.timeStamping &&
    authority.extensions.isCritical(EXTENSION.extendedKeyUsage);
  if (!isDedicated || !authority.maySign)
    return [invalid('is signed with a certificate that is not for timestamps')];
  if (!authority.isInDate(token.time) || token.time.getTime() > Date.now() + CLOCK_SKEW) {
    return [invalid("names a time in the future, or outside the life of its authority's certificate")];
  }
  return token.hashes.includes('sha1')
    ? [finding('algorithm-weak', 'The timestamp uses SHA-1, which is weak.')]
    : [];
}

function invalid(fault: string): Finding {
  return finding('timestamp-invalid', `The timestamp ${fault}. It proves no time.`);
}
