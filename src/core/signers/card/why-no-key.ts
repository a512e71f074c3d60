import { SealbenchError } from '../../base/errors.ts';
import { quote } from '../../base/text.ts';
import { holdsNoCertificate } from './card-words.ts';
import { WINDOWS_STORE } from './protocol.ts';
import type { DriverSurvey } from './survey.ts';

/** Why a survey found no key: the cause that is nearest to success. */
export function whyNoKey(surveys: readonly DriverSurvey[]): SealbenchError {
  const readers = surveys.flatMap((survey) => survey.readers);
  const card = readers.find((reader) => reader.card && !reader.card.software)?.card;
  const unreadable = readers.find((reader) => reader.unreadable);
  const problem = surveys.find((survey) => survey.problem)?.problem;
  const unlisted = readers.find((reader) => reader.needsLogin)?.card;
  if (unlisted) {
    return new SealbenchError(
      'certificate-not-found',
      `The card ${quote(unlisted.label)} shows no personal certificate. Some tokens show theirs only after a login, which Sealbench offers when you sign in the window or on a terminal. If it is not your card, insert the one that you sign with.`,
    );
  }
  if (card) return holdsNoCertificate(card);
  if (unreadable) {
    return new SealbenchError(
      'card-failed',
      `The card in ${quote(unreadable.name)} cannot be read. Put it in again with the chip first, or install the software that came with it.`,
    );
  }
  if (readers.some((reader) => !reader.card))
    return new SealbenchError(
      'no-card',
      'No card is in the reader. Insert your CAC or ECA token and try again.',
    );
  if (problem) return new SealbenchError(problem.code, problem.message);
  if (surveys.some(({ module }) => module === WINDOWS_STORE)) {
    return new SealbenchError(
      'no-reader',
      "No card reader was found, and Windows' certificate store holds no signing certificate with a key. Plug in the reader or token, or import your certificate into Windows.",
    );
  }
  if (surveys.length > 0) {
    return new SealbenchError(
      'no-reader',
      'No card reader was found. Plug in the reader or token, and check that the smart card service is running.',
    );
  }
  return new SealbenchError(
    'driver-missing',
    'No smart card driver was found. Have ActivClient, SafeNet or OpenSC installed, or name the PKCS#11 module of your card.',
  );
}
