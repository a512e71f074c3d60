// A report's findings, sorted under the questions that a reviewer asks.
import { type Finding, type FindingCode, verdictOf } from './findings.ts';
import type { Report } from './report.ts';
import type { Tone } from './standing.ts';

export interface Check {
  title: string;
  /** The outcome in a word or two. */
  result: string;
  tone: Tone;
}

const CODES = {
  content: [
    'content-changed',
    'content-not-covered',
    'dsig-unknown-enclosed',
    'changed-after-signing',
    'change-forbidden',
  ],
  signature: ['signature-mismatch', 'signature-unchecked'],
  chain: [
    'certificate-signature-bad',
    'issuer-not-authority',
    'issuer-key-usage',
    'path-too-long',
    'name-constraint',
    'policy-missing',
    'policy-mapping',
    'critical-extension-unknown',
    'algorithm-broken',
    'algorithm-unsupported',
    'link-forgeable',
    'key-identifier-mismatch',
    'root-untrusted',
    'issuer-missing',
    'path-too-complex',
    'practice-elsewhere',
  ],
  dates: ['certificate-expired', 'certificate-not-yet-valid'],
  revocation: ['certificate-revoked', 'revocation-unknown', 'revoked-later'],
  purpose: ['certificate-not-personal', 'key-not-for-signing', 'purpose-unfit', 'key-for-login'],
  approval: ['approval-required', 'not-approved', 'practice', 'practice-elsewhere'],
} satisfies Record<string, FindingCode[]>;

type Outcome = Omit<Check, 'title'>;

const YES: Outcome = { result: 'Yes', tone: 'good' };
const NO: Outcome = { result: 'No', tone: 'bad' };
const NO_BUT_ALLOWED: Outcome = { result: 'No', tone: 'caution' };
const UNKNOWN: Outcome = { result: 'Not known', tone: 'caution' };
const NOT_CHECKED: Outcome = { result: 'Not checked', tone: 'neutral' };

/** A check says "Yes" only where the report shows that it was made. */
export function checksOf({ integrity, approval, signatures, findings }: Report): Check[] {
  if (integrity === 'absent') return [];
  const isIntact = integrity === 'intact';
  const about = (topic: keyof typeof CODES): Finding[] =>
    findings.filter(({ code }) => (CODES[topic] as FindingCode[]).includes(code));
  const outcome = (topic: keyof typeof CODES, wasMade: boolean, doubt = UNKNOWN): Outcome => {
    const found = about(topic);
    if (found.length > 0) return verdictOf(found) === 'invalid' ? NO : doubt;
    return wasMade ? YES : NOT_CHECKED;
  };

  // Whatever error belongs under no other question is a breach of the format.
  const sorted: FindingCode[] = Object.values(CODES).flat();
  const breaksFormat = findings.some(({ code, severity }) => severity === 'error' && !sorted.includes(code));
  const wasJudged = isIntact && signatures.every(({ practice }) => !practice);
  const chain = outcome('chain', wasJudged);
  const dates = outcome('dates', chain === YES, NO_BUT_ALLOWED);
  const askedIssuers =
    chain === YES &&
    dates === YES &&
    signatures.every((signature) => signature.chain.length > 0) &&
    findings.every(({ code }) => code !== 'revocation-skipped');
  const isChanged = findings.some(({ code }) => code === 'changed-after-signing');
  const revokedLater = about('revocation').every(({ code }) => code === 'revoked-later');
  return [
    { title: 'The file follows its format', ...(breaksFormat ? NO : YES) },
    {
      title: 'The content is unchanged',
      ...outcome('content', isIntact, isChanged ? NO_BUT_ALLOWED : UNKNOWN),
    },
    { title: 'The signature is genuine', ...outcome('signature', isIntact) },
    { title: 'Issued under a trusted root', ...chain },
    { title: 'The certificates are in date', ...dates },
    {
      title: 'No certificate is revoked',
      ...outcome(
        'revocation',
        askedIssuers,
        revokedLater ? { result: 'Revoked later', tone: 'caution' } : UNKNOWN,
      ),
    },
    { title: 'Meant for signing', ...outcome('purpose', wasJudged, NO_BUT_ALLOWED) },
    { title: 'An ECA or DoD certificate', ...outcome('approval', approval !== 'none', NO_BUT_ALLOWED) },
  ];
}
