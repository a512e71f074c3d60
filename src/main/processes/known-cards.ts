import type { CardListing } from '../../contract/bridge.ts';
import { toProblem } from '../../core/base/errors.ts';
import { type CardKey, cardKeys } from '../../core/signers/card/card-keys.ts';
import { cardRemoved } from '../../core/signers/card/card-words.ts';
import {
  isAlike,
  type UnlistedCard,
  unlistedCards,
  withCertificates,
} from '../../core/signers/card/hidden-certificates.ts';
import { describeKey } from '../../core/signers/card/index.ts';
import type { Card, StoredCertificate } from '../../core/signers/card/protocol.ts';
import type { DriverSurvey } from '../../core/signers/card/survey.ts';
import { whyNoKey } from '../../core/signers/card/why-no-key.ts';
import { isIncidental } from '../../core/signers/choose.ts';

/** What the last survey found, under the ids that the page knows. */
export class KnownCards {
  #keys: CardKey[] = [];
  #unlisted = new Map<string, UnlistedCard>();
  /** What tokens showed after a login, until they are seen to go. Neither the login nor the PIN is kept. */
  #shown: { unlisted: UnlistedCard; certificates: StoredCertificate[] }[] = [];

  /** `remembered` is the fingerprint of the certificate that signed last. */
  update(seen: DriverSurvey[], remembered: string | null): CardListing {
    const present = unlistedCards(seen);
    this.#shown = this.#shown.filter(({ unlisted }) =>
      present.some(({ module, card }) => module === unlisted.module && isAlike(card, unlisted.card)),
    );
    const surveys = this.#shown.reduce(
      (completed, { unlisted, certificates }) => withCertificates(completed, unlisted, certificates),
      seen,
    );
    const keys = (this.#keys = cardKeys(surveys).filter((key) => !isIncidental(key)));
    this.#unlisted = new Map(unlistedCards(surveys).map((each) => [idOfCard(each.card), each]));
    return {
      cards: keys.map((key) => ({
        ...describeKey(key, keys),
        id: idOf(key),
        remembered: key.certificate.sha256 === remembered,
      })),
      unlisted: Array.from(this.#unlisted, ([id, { card }]) => ({ id, card })),
      problem: keys.length === 0 ? toProblem(whyNoKey(surveys)) : null,
    };
  }

  key(id: string): CardKey {
    const key = this.#keys.find((candidate) => idOf(candidate) === id);
    if (!key) throw cardRemoved();
    return key;
  }

  unlisted(id: string): UnlistedCard {
    const unlisted = this.#unlisted.get(id);
    if (!unlisted) throw cardRemoved();
    return unlisted;
  }

  addShown(unlisted: UnlistedCard, certificates: StoredCertificate[]): void {
    this.#shown.push({ unlisted, certificates });
  }
}

/** The same from one listing and one reader to the next, so that the page keeps its selection. */
function idOf({ card, certificate }: CardKey): string {
  return [certificate.sha256, idOfCard(card)].join();
}

function idOfCard({ serial, label }: Card): string {
  return Buffer.from(serial + label).toString('hex');
}
