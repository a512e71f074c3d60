/**
 * `invalid`: something is known to be wrong. `indeterminate`: intact, but trust cannot be settled.
 *
 * @example
 * const isAcceptable = (verdict: Verdict) => verdict === 'valid';
 */
export type Verdict = 'valid' | 'invalid' | 'unsigned' | 'indeterminate';
type Severity = 'error' | 'warning' | 'info';

/** Every finding, with what it does to the verdict. A released code keeps its spelling. */
export const FINDING_EFFECTS = {
  'no-signature': 'unsigned',
  'signature-not-checked': 'warning',
  'original-differs': 'warning',
  'unsigned-in-zip': 'warning',

  'zip-damaged': 'invalid',
  'zip-headers-disagree': 'invalid',
  'zip-hidden-data': 'invalid',
  'entry-missing': 'invalid',
  'entry-extra': 'invalid',
  'entry-duplicate': 'invalid',
  'entry-in-folder': 'invalid',
  'entry-not-a-file': 'invalid',
  'entry-encrypted': 'invalid',
  'entry-compression': 'invalid',
  'entry-checksum': 'invalid',
  'limit-exceeded': 'invalid',
  'text-encoding': 'invalid',
  'version-malformed': 'invalid',
  'version-later': 'invalid',
  'name-forbidden': 'invalid',
  'xml-malformed': 'invalid',
  'xml-doctype': 'invalid',
  'signature-structure': 'invalid',
  'signature-transform': 'invalid',
  'signature-reference': 'invalid',
  'algorithm-not-allowed': 'invalid',
  'certificate-malformed': 'invalid',
  'signer-mismatch': 'invalid',
  'content-changed': 'invalid',
  'signature-mismatch': 'invalid',
  'issuer-name-reversed': 'warning',
  'name-not-signed': 'info',
  'sha1-required': 'info',

  'image-damaged': 'invalid',
  'dsig-order': 'invalid',
  'dsig-checksum': 'invalid',
  'dsig-length': 'invalid',
  'dsig-unknown': 'invalid',
  'dsig-unknown-enclosed': 'indeterminate',
  'veo-structure': 'invalid',
  'lock-missing': 'invalid',
  'certificate-block-broken': 'invalid',
  'certificate-block-incomplete': 'warning',
  'text-spacing-not-signed': 'warning',
  'spacing-not-signed': 'info',
  'ios-malformed': 'invalid',
  'component-duplicate': 'invalid',
  'component-missing': 'invalid',
  'pdf-damaged': 'invalid',
  'byte-range-wrong': 'invalid',
  'change-forbidden': 'invalid',
  'changed-after-signing': 'indeterminate',
  'signature-unchecked': 'indeterminate',
  'signature-removed': 'warning',
  'signature-placed-later': 'warning',
  'content-not-covered': 'indeterminate',
  'comment-not-covered': 'warning',
  'annotation-missing': 'warning',
  'timestamp-unproven': 'warning',
  'timestamp-skipped': 'warning',
  'expired-since-timestamp': 'warning',
  'revocation-as-of-timestamp': 'warning',

  'bundle-damaged': 'invalid',
  'bundle-time-unproven': 'warning',
  'root-trusted-then': 'warning',

  'certificate-signature-bad': 'invalid',
  'certificate-revoked': 'invalid',
  'certificate-not-personal': 'invalid',
  'key-not-for-signing': 'invalid',
  'issuer-not-authority': 'invalid',
  'issuer-key-usage': 'invalid',
  'path-too-long': 'invalid',
  'name-constraint': 'invalid',
  'policy-missing': 'invalid',
  'policy-mapping': 'invalid',
  'critical-extension-unknown': 'invalid',
  'algorithm-broken': 'invalid',
  'approval-required': 'invalid',
  'timestamp-invalid': 'invalid',
  'root-untrusted': 'indeterminate',
  'issuer-missing': 'indeterminate',
  'purpose-unfit': 'indeterminate',
  'link-forgeable': 'indeterminate',
  'key-identifier-mismatch': 'indeterminate',
  'path-too-complex': 'indeterminate',
  'algorithm-unsupported': 'indeterminate',
  'certificate-expired': 'indeterminate',
  'certificate-not-yet-valid': 'indeterminate',
  'revocation-unknown': 'indeterminate',
  'not-approved': 'warning',
  'algorithm-weak': 'warning',
  'key-for-login': 'warning',
  'revocation-skipped': 'warning',
  'revocation-delta-missing': 'warning',
  'revoked-later': 'warning',
  'policy-not-matched': 'warning',
  'certificate-expires-soon': 'warning',
  'practice-elsewhere': 'indeterminate',
  practice: 'warning',
} as const satisfies Record<string, Exclude<Verdict, 'valid'> | 'warning' | 'info'>;

/**
 * A released code keeps its spelling; later releases may add codes.
 *
 * @example
 * const has = (wanted: FindingCode) => report.findings.some(({ code }) => code === wanted);
 */
export type FindingCode = keyof typeof FINDING_EFFECTS;

/**
 * One thing that a check found, in words and by a stable code.
 *
 * @example
 * const errors: Finding[] = report.findings.filter(({ severity }) => severity === 'error');
 */
export interface Finding {
  code: FindingCode;
  severity: Severity;
  /** What happened and what to do, with the specification's clause where there is one. */
  message: string;
}

const SEVERITIES = {
  invalid: 'error',
  unsigned: 'error',
  indeterminate: 'warning',
  warning: 'warning',
  info: 'info',
} as const;

const WORST_FIRST = ['invalid', 'unsigned', 'indeterminate', 'warning', 'info'] as const;

export function finding(code: FindingCode, message: string): Finding {
  return { code, severity: SEVERITIES[FINDING_EFFECTS[code]], message };
}

export function verdictOf(findings: readonly Finding[]): Verdict {
  const effects = new Set<string>(findings.map(({ code }) => FINDING_EFFECTS[code]));
  return (['invalid', 'unsigned', 'indeterminate'] as const).find((bad) => effects.has(bad)) ?? 'valid';
}

/** The findings without repeats, those that decide the verdict first. */
export function worstFirst(findings: readonly Finding[]): Finding[] {
  const rank = ({ code }: Finding): number => WORST_FIRST.indexOf(FINDING_EFFECTS[code]);
  const distinct = new Map(findings.map((found) => [found.code + found.message, found]));
  return [...distinct.values()].sort((a, b) => rank(a) - rank(b));
}
