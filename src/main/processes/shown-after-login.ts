import {
  isAlike,
  type UnlistedCard,
  unlistedCards,
  withCertificates,
} from '../../core/signers/card/hidden-certificates.ts';
import type { StoredCertificate } from '../../core/signers/card/protocol.ts';
import type { DriverSurvey } from '../../core/signers/card/survey.ts';

/** The certificates that tokens showed after a login. Neither the login nor the PIN is kept. */
export class ShownAfterLogin {
  #shown: { unlisted: UnlistedCard; certificates: StoredCertificate[] }[] = [];

  remember(unlisted: UnlistedCard, certificates: StoredCertificate[]): void {
    this.#shown.push({ unlisted, certificates });
  }

  /** Adds them to a survey, and forgets those of a token that has gone. */
  complete(surveys: DriverSurvey[]): DriverSurvey[] {
    const present = unlistedCards(surveys);
    this.#shown = this.#shown.filter(({ unlisted }) =>
      present.some(({ module, card }) => module === unlisted.module && isAlike(card, unlisted.card)),
    );
    return this.#shown.reduce(
      (completed, { unlisted, certificates }) => withCertificates(completed, unlisted, certificates),
      surveys,
    );
  }
}
