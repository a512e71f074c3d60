import type { CertificateSummary } from '../../report/report.ts';
import { isIncidental, type Purpose, purposeOf, shortlist } from '../choose.ts';
import type { Signer } from '../signer.ts';
import { launchWithNode } from './host/launch.ts';
import { type KeyOptions, signerFrom } from './open-signer.ts';
import type { Card } from './protocol.ts';
import { type CardKey, cardKeys } from './card-keys.ts';
import { surveyDrivers } from './survey.ts';
import { whyNoKey } from './why-no-key.ts';

export interface ModuleOptions {
  /** The PKCS#11 library to use, or several; `windows-store` is Windows' certificate store. Default: all that are there. */
  module?: string | readonly string[];
}

export interface CardSignerOptions extends ModuleOptions, KeyOptions {}

/**
 * A certificate on an inserted card.
 *
 * @example
 * const best: CardCertificate | undefined = (await listCertificates()).find((each) => each.recommended);
 */
export interface CardCertificate extends CertificateSummary {
  purpose: Purpose;
  /** The one on its card that Sealbench would sign with. */
  recommended: boolean;
  /** What the card calls it. */
  label: string;
  module: string;
  card: Card;
}

/**
 * The certificates on all inserted cards, read without a PIN. Throws the reason where there is none.
 *
 * @example
 * for (const { name, purpose } of await listCertificates()) console.log(name, purpose);
 */
export async function listCertificates(options: ModuleOptions = {}): Promise<CardCertificate[]> {
  const surveys = await surveyDrivers(options.module, launchWithNode);
  const keys = cardKeys(surveys);
  if (keys.length === 0) throw whyNoKey(surveys);
  return keys.map((key) => describeKey(key, keys));
}

/**
 * A signer on a smart card. It asks for the PIN when it is first needed.
 *
 * @example
 * const signer = await openCardSigner({ askPin: (card) => promptFor(card.label) });
 */
export async function openCardSigner(options: CardSignerOptions): Promise<Signer> {
  return signerFrom(await surveyDrivers(options.module, launchWithNode), options, launchWithNode);
}

export function describeKey(key: CardKey, all: readonly CardKey[]): CardCertificate {
  const { certificate, label, module, card } = key;
  const recommended = certificate.maySign && !isIncidental(key) && shortlist(all).includes(key);
  return { ...certificate.summary(), purpose: purposeOf(certificate), recommended, label, module, card };
}
