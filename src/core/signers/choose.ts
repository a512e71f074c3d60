import { SealbenchError } from '../base/errors.ts';
import { quote } from '../base/text.ts';
import type { Certificate } from '../x509/certificate.ts';
import { DOCUMENT_PURPOSES } from '../x509/purposes.ts';

export type Purpose = 'signing' | 'authentication' | 'encryption';

export interface Candidate {
  certificate: Certificate;
  /** What the card calls the certificate, the card and its reader. */
  labels: readonly string[];
  /** The same for candidates that share a PIN. */
  holder: string;
  /** Windows keeps the key on this computer. */
  isOnComputer?: boolean;
}

export function purposeOf(certificate: Certificate): Purpose {
  if (!certificate.maySign) return 'encryption';
  return certificate.allows('nonRepudiation') || isForDocuments(certificate) ? 'signing' : 'authentication';
}

function isForDocuments({ purposes = [] }: Certificate): boolean {
  return DOCUMENT_PURPOSES.some((purpose) => purposes.includes(purpose));
}

/** A managed computer holds keys for sign-in, networks and disk encryption that its user never heard of. */
export function isIncidental({ certificate, isOnComputer = false }: Candidate): boolean {
  const isForSomethingElse = certificate.purposes !== undefined && !isForDocuments(certificate);
  return isOnComputer && (isForSomethingElse || purposeOf(certificate) !== 'signing');
}

/** Higher is better. An older CAC has nonRepudiation on its identity certificate too, so more must count. */
function fitness({ certificate }: Candidate, now: Date): number {
  return [
    certificate.maySign,
    purposeOf(certificate) === 'signing',
    certificate.isInDate(now),
    certificate.keyUsages?.includes('nonRepudiation'),
    isForDocuments(certificate),
  ].reduce((score, merit) => score * 2 + (merit ? 1 : 0), 0);
}

/** The certificates among which only the user can choose: one for each person on each card, the best first. */
export function shortlist<T extends Candidate>(candidates: readonly T[], now = new Date()): T[] {
  const ranked = [...candidates].sort(
    (a, b) =>
      fitness(b, now) - fitness(a, now) ||
      b.certificate.notBefore.getTime() - a.certificate.notBefore.getTime(),
  );
  const usable = ranked.filter(({ certificate }) => certificate.maySign);
  const outdoes = (better: T, other: T): boolean =>
    better.holder === other.holder &&
    (fitness(better, now) > fitness(other, now) ||
      better.certificate.subjectKey === other.certificate.subjectKey);
  const intended = usable.filter((candidate) => !isIncidental(candidate));
  // Whoever inserts a card means to use it.
  const onCards = intended.filter(({ isOnComputer }) => !isOnComputer);
  return ([onCards, intended, usable].find((tier) => tier.length > 0) ?? ranked).filter(
    (candidate, index, all) => !all.slice(0, index).some((better) => outdoes(better, candidate)),
  );
}

/** Never guesses between two cards: a PIN sent to the wrong one would cost its owner a try. */
export function chooseCertificate<T extends Candidate>(
  candidates: readonly T[],
  match: string | undefined,
): T {
  const [best, ...rivals] = shortlist(
    candidates.filter((candidate) => match === undefined || matches(candidate, match)),
  );
  if (!best) {
    throw new SealbenchError(
      'certificate-not-found',
      `No certificate matches ${quote(match ?? '')}. There is ${describe(candidates)}.`,
    );
  }
  if (rivals.length === 0) return best;
  throw new SealbenchError(
    'certificate-ambiguous',
    `More than one certificate could sign: ${describe([best, ...rivals])}. Choose one with --cert and part of its name, card or fingerprint.`,
  );
}

export function matches({ certificate, labels }: Candidate, match: string): boolean {
  const wanted = fold(match.trim());
  const digits = wanted.replace(/^0x|[: ]/g, '');
  const { subject, name, serial } = certificate.summary();
  return (
    [purposeOf(certificate), serial].includes(wanted) ||
    (digits.length >= 8 &&
      (certificate.sha256.startsWith(digits) ||
        certificate.serial.toString(16) === digits.replace(/^0+/, ''))) ||
    matchesText([name, subject, ...labels], match)
  );
}

export function matchesText(texts: readonly string[], match: string): boolean {
  return texts.some((text) => fold(text).includes(fold(match.trim())));
}

function fold(text: string): string {
  return text.normalize('NFC').toLowerCase();
}

function describe(candidates: readonly Candidate[]): string {
  return candidates
    .map(
      ({ certificate }) =>
        `${quote(certificate.name)} for ${purposeOf(certificate)} (${certificate.sha256.slice(0, 12)})`,
    )
    .join(', ');
}
