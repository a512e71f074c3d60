// Some tokens show their certificates only after a login. An empty token looks the same, and so may a
// colleague's: so the login is always the user's choice.
import { cardKeys } from './card-keys.ts';
import type { DriverClient } from './host/driver-client.ts';
import { pinLocked } from './pin-rules.ts';
import type { Card, Reader, StoredCertificate } from './protocol.ts';
import type { DriverSurvey } from './survey.ts';

/**
 * Offers to log in to a card that shows no personal certificate. Gives its PIN, as `AskPin` does, or undefined
 * where the user would rather not.
 */
export type OfferLogin = (card: Card) => string | undefined | Promise<string | undefined>;

/** A card that may have more to show after a login. */
export interface UnlistedCard {
  module: string;
  card: Card;
  /** It shows a public key, so it is not empty. */
  hasKeys: boolean;
}

interface SeenReader extends Reader {
  module: string;
}

/** One that several drivers see is listed under the first, and not at all if any shows a personal certificate. */
export function unlistedCards(surveys: readonly DriverSurvey[]): UnlistedCard[] {
  const showsOne = ({ module, ...reader }: SeenReader): boolean =>
    cardKeys([{ module, description: null, problem: null, readers: [reader] }]).length > 0;
  return cardsPresent(surveys).flatMap((views) => {
    const { module, card, hasKeys = false } = views.find(({ needsLogin }) => needsLogin) ?? {};
    return module !== undefined && card && !views.some(showsOne) ? { module, card, hasKeys } : [];
  });
}

/** For each card, how each driver sees it. One that cannot be read counts too. */
export function cardsPresent(surveys: readonly DriverSurvey[]): SeenReader[][] {
  const cards: SeenReader[][] = [];
  for (const { module, readers } of surveys) {
    for (const reader of readers) {
      if (reader.card ? reader.card.software : !reader.unreadable) continue;
      const views = cards.find(
        (earlier) =>
          earlier.every((view) => view.module !== module) && earlier.some((view) => isSameCard(view, reader)),
      );
      if (views) views.push({ ...reader, module });
      else cards.push([{ ...reader, module }]);
    }
  }
  return cards;
}

function isSameCard(one: Reader, other: Reader): boolean {
  return one.name === other.name || (!!one.card?.serial && isAlike(one.card, other.card));
}

export function isAlike(card: Card, other: Card | null): boolean {
  return card.serial === other?.serial && card.label === other.label;
}

/** Leaves the driver logged in. Undefined where the offer is declined. */
export async function logInToList(
  driver: DriverClient,
  { serial: cardSerial, label: cardLabel }: Card,
  offer: OfferLogin,
): Promise<StoredCertificate[] | undefined> {
  const address = { cardSerial, cardLabel };
  const card = await driver.call('card', address);
  if (card.pin.tries === 'locked') throw pinLocked(card);
  const pin = await offer(card);
  if (pin === undefined) return undefined;
  return driver.call('logInToList', { address, pin, lastTryAccepted: card.pin.tries === 'last' });
}

/** The surveys as if the card showed these certificates to anyone. */
export function withCertificates(
  surveys: readonly DriverSurvey[],
  { module, card }: UnlistedCard,
  shown: readonly StoredCertificate[],
): DriverSurvey[] {
  const certificates = shown.map((certificate) => ({ ...certificate, isHidden: true }));
  return surveys.map((survey) => ({
    ...survey,
    readers: survey.readers.map((reader) =>
      survey.module === module && isAlike(card, reader.card)
        ? { ...reader, certificates, needsLogin: false }
        : reader,
    ),
  }));
}
