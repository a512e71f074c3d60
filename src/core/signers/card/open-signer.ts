import { type ErrorCode, SealbenchError } from '../../base/errors.ts';
import { quote } from '../../base/text.ts';
import { chooseCertificate, isIncidental, matches, matchesText } from '../choose.ts';
import type { Signer } from '../signer.ts';
import { type CardKey, cardKeys } from './card-keys.ts';
import { type AskPin, CardSigner, type DialogOptions } from './card-signer.ts';
import { holdsNoCertificate } from './card-words.ts';
import {
  cardsPresent,
  logInToList,
  type OfferLogin,
  type UnlistedCard,
  unlistedCards,
  withCertificates,
} from './hidden-certificates.ts';
import { DriverClient } from './host/driver-client.ts';
import type { Launcher } from './host/launch.ts';
import type { DriverSurvey } from './survey.ts';
import { whyNoKey } from './why-no-key.ts';

export interface KeyOptions extends DialogOptions {
  askPin: AskPin;
  /** Part of a name or label, or a serial number or fingerprint. Default: the card's signing certificate. */
  certificate?: string;
  /** For a token that shows its certificates only after a login. Without it, such a token gets no PIN. */
  offerLogin?: OfferLogin;
  /** Nobody sees which card a PIN is asked for, so `offerLogin` is called only where one card alone is present. */
  unattended?: boolean;
}

/** Picks the certificate among those that the drivers show, after a login if the user wants one. */
export async function signerFrom(
  surveys: readonly DriverSurvey[],
  options: KeyOptions,
  launch: Launcher,
): Promise<Signer> {
  const { certificate, askPin, offerLogin } = options;
  // Someone who forgot to insert the card must not sign with whatever key Windows happens to hold.
  // A blank name, as from a script's unset variable, names nothing.
  const name = certificate?.trim() ?? '';
  const keys = cardKeys(surveys).filter((key) => name !== '' || !isIncidental(key));

  if (offerLogin) {
    for (const unlisted of worthOffering(surveys, keys, name, options.unattended)) {
      const signer = await signerAfterLogin(surveys, unlisted, { ...options, offerLogin }, launch);
      if (signer) return signer;
    }
  }
  if (keys.length === 0) throw whyNoKey(surveys);
  return new CardSigner(chooseCertificate(keys, certificate), askPin, launch, options);
}

/** None where a certificate that is shown will do. Throws where a script's PIN could reach the wrong card. */
function worthOffering(
  surveys: readonly DriverSurvey[],
  keys: readonly CardKey[],
  name: string,
  unattended = false,
): UnlistedCard[] {
  const unlisted = unlistedCards(surveys);
  if (name !== '' && keys.some((key) => matches(key, name))) return [];
  if (name === '' && keys.some((key) => !key.isOnComputer)) {
    const rival = unlisted.find(({ hasKeys }) => hasKeys);
    if (unattended && rival) throw notAlone('certificate-ambiguous', rival);
    return [];
  }
  if (unattended && unlisted[0] && cardsPresent(surveys).length > 1)
    throw notAlone('certificate-not-found', unlisted[0]);
  const failed = surveys.find(({ problem }) => problem);
  if (unattended && unlisted[0] && failed) throw perhapsNotAlone(unlisted[0], failed);
  const named = unlisted.filter(({ card }) => matchesText([card.label, card.reader, card.serial], name));
  return named.length > 0 ? named : unlisted;
}

/** The one login serves for listing and for signing. Undefined where the user declines it. */
async function signerAfterLogin(
  surveys: readonly DriverSurvey[],
  unlisted: UnlistedCard,
  options: KeyOptions & { offerLogin: OfferLogin },
  launch: Launcher,
): Promise<Signer | undefined> {
  const driver = await DriverClient.start(unlisted.module, launch);
  let signer: Signer | undefined;
  try {
    const shown = await logInToList(driver, unlisted.card, options.offerLogin);
    if (!shown) return undefined;
    const own = cardKeys(withCertificates(surveys, unlisted, shown)).filter(({ isHidden }) => isHidden);
    if (own.length === 0) throw holdsNoCertificate(unlisted.card);
    const key = chooseCertificate(own, options.certificate);
    await driver.call('selectKey', key.certificate.der);
    return (signer = new CardSigner(key, options.askPin, launch, options, driver));
  } finally {
    if (!signer) await driver.close();
  }
}

function notAlone(code: ErrorCode, { card }: UnlistedCard): SealbenchError {
  return new SealbenchError(
    code,
    `The card ${quote(card.label)} may show its certificates only after a login, and another card is present, so the PIN was sent to neither. Take out the card that is not meant, or name a certificate that "sealbench certs" lists with --cert.`,
  );
}

function perhapsNotAlone({ card, module }: UnlistedCard, failed: DriverSurvey): SealbenchError {
  return new SealbenchError(
    'certificate-not-found',
    `The card ${quote(card.label)} may show its certificates only after a login. The driver ${quote(failed.module)} failed, so another card may be present, and the PIN was not sent. If this card is the one, add --module ${quote(module)}.`,
  );
}
