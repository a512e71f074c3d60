import type { Verdict } from './findings.ts';
import type { Report } from './report.ts';

export type Tone = 'good' | 'bad' | 'caution' | 'neutral';

/** A verdict as people read it. */
export interface Standing {
  label: string;
  tone: Tone;
}

const VERDICTS: Record<Verdict, Standing> = {
  valid: { label: 'Valid', tone: 'good' },
  invalid: { label: 'Invalid', tone: 'bad' },
  unsigned: { label: 'Not signed', tone: 'bad' },
  indeterminate: { label: 'Cannot be confirmed', tone: 'caution' },
};

/** Only an approved signature is plainly "Valid", and only that one is green. */
export function standingOf(
  { verdict, approval }: Pick<Report, 'verdict' | 'approval'>,
  isPractice: boolean,
): Standing {
  if (verdict !== 'valid' || approval !== 'none') return VERDICTS[verdict];
  return { label: isPractice ? 'Valid for practice only' : 'Valid, not ECA or DoD', tone: 'caution' };
}

export function standingOfReport(report: Report): Standing {
  return standingOf(
    report,
    report.signatures.some(({ practice }) => practice),
  );
}
