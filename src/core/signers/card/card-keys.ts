import { Certificate } from '../../x509/certificate.ts';
import type { Candidate } from '../choose.ts';
import type { Card, Reader } from './protocol.ts';
import type { DriverSurvey } from './survey.ts';

export interface CardKey extends Candidate {
  module: string;
  card: Card;
  label: string;
  /** The card shows it only after a login. */
  isHidden: boolean;
  /** The card's other certificates. */
  others: Certificate[];
}

/** The personal certificates on all cards. One that several drivers see is listed under the first. */
export function cardKeys(surveys: readonly DriverSurvey[]): CardKey[] {
  const keys = surveys.flatMap(({ module, readers }) =>
    readers.flatMap((reader, place) => keysIn(module, reader, place)),
  );
  const repeats = (earlier: CardKey, key: CardKey): boolean =>
    earlier.certificate.sha256 === key.certificate.sha256 &&
    (earlier.module !== key.module ||
      (earlier.card.serial === key.card.serial && earlier.card.label === key.card.label));
  const listed: CardKey[] = [];
  const sameCards = new Map<string, string>();
  for (const key of keys) {
    const earlier = listed.find((each) => repeats(each, key));
    if (!earlier) listed.push(key);
    else if (!key.isOnComputer) sameCards.set(key.holder, earlier.holder);
  }
  // A certificate that only the second driver shows is still on the same card.
  return listed.map((key) => ({ ...key, holder: sameCards.get(key.holder) ?? key.holder }));
}

function keysIn(module: string, { card, certificates }: Reader, place: number): CardKey[] {
  if (!card) return [];
  const stored = certificates.flatMap(({ der, label, isHidden = false }) => {
    const certificate = Certificate.tryParse(der);
    return certificate ? [{ certificate, label, isHidden }] : [];
  });
  // A self-made certificate often calls itself an authority, so the flag alone does not rule one out.
  const issues = ({ subjectKey, sha256 }: Certificate): boolean =>
    stored.some(({ certificate }) => certificate.issuerKey === subjectKey && certificate.sha256 !== sha256);
  const isPersonal = (certificate: Certificate): boolean =>
    !certificate.isAuthority || !(issues(certificate) || certificate.keyUsages?.includes('keyCertSign'));
  return stored
    .filter(({ certificate }) => isPersonal(certificate))
    .map(({ certificate, label, isHidden }) => ({
      certificate,
      label,
      isHidden,
      module,
      card,
      labels: [label, card.label, card.reader, card.serial],
      // Not by serial number: some drivers give every card the same.
      holder: `${module} ${place}`,
      isOnComputer: card.software,
      others: stored.map((other) => other.certificate).filter((other) => other !== certificate),
    }));
}
