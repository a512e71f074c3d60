// Signing's part of the bridge. Types only.
import type { Problem } from '../core/base/errors.ts';
import type { FormatChoices, FormatOffer } from '../core/formats/choices.ts';
import type { FormatName } from '../core/formats/index.ts';
import type { CardCertificate } from '../core/signers/card/index.ts';
import type { Card } from '../core/signers/card/protocol.ts';
import type { Fitness } from '../core/trust/signer-rules.ts';
import type { Judged } from './checking.ts';
import type { ChosenFile } from './shell.ts';

export type { FormatChoices, FormatName, FormatOffer };
export type {
  RecordMetadata,
  Rectangle,
  Resigning,
  SignatureField,
  SignaturePlace,
} from '../core/formats/choices.ts';
export type { Card };

/** A file to sign, as it is at the moment that it is shown. */
export interface Source {
  size: number;
  /** It is not as it was when it was last examined. */
  hasChanged: boolean;
  /** It is in a signed format already. That says nothing of whether a signature holds. */
  seemsSigned: boolean;
  /** Signing it in that format would wrap it, not add to it. */
  isPackage: boolean;
  isOpenElsewhere: boolean;
  /** The formats that fit it, the default first. */
  offers: FormatOffer[];
}

export interface Destination extends ChosenFile {
  /** A file is already there. */
  taken: boolean;
}

export interface Plan {
  /** One for each file, in order. */
  destinations: Destination[];
  /** The administrator has fixed the folder. */
  isFixed: boolean;
}

export interface CardChoice extends CardCertificate {
  id: string;
  /** It signed here last time. */
  remembered: boolean;
}

/** A card that shows no certificate, and may after a login. */
export interface UnlistedChoice {
  id: string;
  card: Card;
}

export interface CardListing {
  cards: CardChoice[];
  unlisted: UnlistedChoice[];
  /** Why there is none. */
  problem: Problem | null;
}

export interface CardPin {
  id: string;
  pin: string;
  lastTryAccepted: boolean;
}

export type KeyChoice =
  ({ kind: 'card' } & CardPin) | { kind: 'file'; id: string; password: string } | { kind: 'practice' };

export interface KeyCheck extends Fitness {
  /** The level of approval in words, where there is one. */
  assurance: string | null;
}

export interface SignRequest {
  files: { source: string; destination: string; overwrite: boolean }[];
  key: KeyChoice;
  format: FormatName;
  choices: FormatChoices;
}

export interface Batch {
  files: string[];
  format: FormatName;
}

export type SignResult = { source: string } & (
  | { signed: Judged; output: ChosenFile; problem?: undefined }
  | { signed?: undefined; output?: undefined; problem: Problem }
);

export interface SignRequests {
  /** From now on, this state of the file is the one that may be signed. */
  examine(file: string): Source;
  planSigning(batch: Batch): Plan;
  /** Asks for another name for one signed file, or another folder for several. False if none is chosen. */
  moveSigned(batch: Batch): boolean;
  /** While on, `cards` events tell what is inserted. Turning it on again looks afresh. */
  watchCards(on: boolean): void;
  /** The card's certificates then come in a `cards` event. */
  logInToList(request: CardPin): void;
  chooseKeyFile(none: null): ChosenFile | null;
  /** Judges the certificate. A card's PIN is not used. */
  checkKey(request: { key: KeyChoice; format: FormatName }): KeyCheck;
  /** Each file's result comes as a `signed` event. */
  sign(request: SignRequest): void;
}

export interface SignEvents {
  cards: CardListing;
  signed: SignResult;
}
