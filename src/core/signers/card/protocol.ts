import type { SealbenchError } from '../../base/errors.ts';
import type { HashName } from '../../crypto/hashes.ts';

export { WINDOWS_STORE } from '../../settings/values.ts';

export interface PinStatus {
  /** As the driver reports it: `reduced` after a wrong PIN, `last` when one more would lock the card. */
  tries: 'normal' | 'reduced' | 'last' | 'locked';
  /** The reader, the card's software or Windows asks for the PIN: Sealbench must not ask for it. */
  pad: boolean;
  /** Windows asks for the PIN, if the key has one. It does not say how many tries are left. */
  askedByWindows?: true;
  minLength: number;
  maxLength: number;
}

/**
 * An inserted card or token, and the state of its PIN.
 *
 * @example
 * const mustWarn = (card: Card) => card.pin.tries === 'last';
 */
export interface Card {
  label: string;
  manufacturer: string;
  model: string;
  serial: string;
  reader: string;
  pin: PinStatus;
  /** No card at all, but a key that Windows keeps on this computer. */
  software?: true;
  /** It signs no digest, and must be handed the whole message. */
  hashesItself?: true;
}

export interface StoredCertificate {
  der: Uint8Array;
  label: string;
  /** The card showed it only after a login. */
  isHidden?: boolean;
}

export interface Reader {
  name: string;
  card: Card | null;
  /** Holds a card that the driver cannot read. */
  unreadable: boolean;
  certificates: StoredCertificate[];
  /** The card keeps some objects from anyone who has not logged in. Certificates may be among them. */
  needsLogin?: boolean;
  /** The card shows a public key. */
  hasKeys?: boolean;
}

/** Slot numbers change whenever a reader is plugged in, so a card is known by what it says of itself. */
export interface CardAddress {
  cardSerial: string;
  cardLabel: string;
  /** A certificate that it shows to anyone. Without one, no other card may say the same of itself. */
  shows?: Uint8Array | undefined;
}

export interface PinEntry {
  address: CardAddress;
  pin: string;
  lastTryAccepted: boolean;
}

/** What the driver's process does. It serves one module and at most one login. */
export interface DriverCalls {
  load(module: string): string;
  readers(none: undefined): Reader[];
  /** Changes when a reader or a card comes or goes. It is cheap, and sends nothing to a card. */
  presence(none: undefined): string;
  card(address: CardAddress): Card;
  login(request: PinEntry & { certificate: Uint8Array; ownerWindow?: Uint8Array }): void;
  /** Logs in before the certificate is known, and gives all that the card then shows. `selectKey` completes it. */
  logInToList(request: PinEntry): StoredCertificate[];
  selectKey(certificate: Uint8Array): void;
  isLoggedIn(none: undefined): boolean;
  sign(request: { message: Uint8Array; hash: HashName; isDigest?: boolean }): Uint8Array;
  close(none: undefined): void;
}

export interface LoadedDriver extends Omit<DriverCalls, 'load'> {
  description: string;
  /** Puts a failure of any call in Sealbench's terms. */
  explain(error: unknown): SealbenchError;
}
