import { cancelled, SealbenchError, toSealbenchError } from '../../base/errors.ts';
import type { HashName } from '../../crypto/hashes.ts';
import type { Signer } from '../signer.ts';
import { DriverClient } from './host/driver-client.ts';
import type { Launcher } from './host/launch.ts';
import { checkBeforeLogin, pinLocked } from './pin-rules.ts';
import { type Card, type CardAddress, type DriverCalls, WINDOWS_STORE } from './protocol.ts';
import type { CardKey } from './card-keys.ts';

/**
 * Gives the PIN, once for each time that the card is inserted. Warn where `card.pin.tries` is `last`.
 * Where `card.pin.pad` is set, tell the user that the reader or the card's software will ask, or Windows
 * (`card.pin.askedByWindows`); the answer is then ignored.
 */
export type AskPin = (card: Card) => string | Promise<string>;

export interface DialogOptions {
  /**
   * The window that owns Windows' PIN dialog: its HWND, as Electron's `getNativeWindowHandle` gives it.
   * Default: the terminal's window.
   */
  ownerWindow?: Uint8Array;
}

/** Failures that say nothing against the PIN, so that trying again is safe. */
const HARMLESS = ['card-removed', 'pin-needed', 'pin-last-try', 'cancelled'];

export class CardSigner implements Signer {
  readonly certificate: Uint8Array;
  readonly otherCertificates: readonly Uint8Array[];
  readonly signDigest?: (digest: Uint8Array, hash: HashName) => Promise<Uint8Array>;
  readonly #module: string;
  readonly #address: CardAddress;
  readonly #askPin: AskPin;
  readonly #launch: Launcher;
  readonly #ownerWindow: Uint8Array | undefined;
  #driver: DriverClient | undefined;
  /** Once set, this signer never touches the card again: a wrong PIN costs one try, whatever the caller does. */
  #spent: SealbenchError | undefined;
  /** In this login. A driver that then calls it unusable may have spent a try to find out. */
  #hasSentPin = false;
  #queue: Promise<unknown> = Promise.resolve();

  /** `loggedIn` is a driver in which the key is already selected. The signer takes it over. */
  constructor(
    { certificate, others, module, card, isHidden }: CardKey,
    askPin: AskPin,
    launch: Launcher,
    { ownerWindow }: DialogOptions = {},
    loggedIn?: DriverClient,
  ) {
    this.certificate = certificate.der;
    this.otherCertificates = others.map(({ der }) => der);
    this.#module = module;
    this.#address = {
      cardSerial: card.serial,
      cardLabel: card.label,
      shows: isHidden ? undefined : certificate.der,
    };
    this.#driver = loggedIn;
    this.#hasSentPin = loggedIn !== undefined;
    if (!card.hashesItself)
      this.signDigest = (digest, hash) => this.#sign({ message: digest, hash, isDigest: true });
    this.#askPin = askPin;
    this.#launch = launch;
    this.#ownerWindow = ownerWindow;
  }

  async unlock(): Promise<void> {
    await this.#inTurn(() => this.#loggedIn());
  }

  sign(message: Uint8Array, hash: HashName): Promise<Uint8Array> {
    return this.#sign({ message, hash });
  }

  async close(): Promise<void> {
    this.#spent ??= cancelled();
    await this.#release();
  }

  #sign(request: Parameters<DriverCalls['sign']>[0]): Promise<Uint8Array> {
    return this.#inTurn(async () => (await this.#loggedIn()).call('sign', request));
  }

  /** One call at a time, so that callers in parallel cannot each spend a try. */
  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const turn = this.#queue.then(async () => {
      this.#assertUsable();
      try {
        return await work();
      } catch (caught) {
        const error = toSealbenchError(caught);
        const isHarmless =
          HARMLESS.includes(error.code) || (error.code === 'pin-unusable' && !this.#hasSentPin);
        if (!isHarmless) this.#spent ??= error;
        await this.#release();
        throw error;
      }
    });
    this.#queue = turn.catch(() => undefined);
    return turn;
  }

  async #loggedIn(): Promise<DriverClient> {
    if (await this.#driver?.call('isLoggedIn', undefined)) return this.#driver as DriverClient;
    // A card that was put back gets a new process, since drivers keep stale state, and a new PIN entry.
    await this.#release();
    this.#hasSentPin = false;
    const driver = (this.#driver = await DriverClient.start(this.#module, this.#launch));
    const card = await driver.call('card', this.#address);
    if (card.pin.tries === 'locked') throw pinLocked(card);
    this.#assertUsable();
    const pin = await this.#askPin(card);
    this.#assertUsable();
    const lastTryAccepted = card.pin.tries === 'last';
    checkBeforeLogin(card, pin, lastTryAccepted);
    this.#hasSentPin = true;
    await driver.call('login', {
      address: this.#address,
      certificate: this.certificate,
      pin,
      lastTryAccepted,
      ownerWindow: this.#ownerWindow,
    });
    return driver;
  }

  #assertUsable(): void {
    if (this.#spent) throw this.#spent;
  }

  async #release(): Promise<void> {
    const driver = this.#driver;
    this.#driver = undefined;
    await driver?.close();
    if (driver && this.#module === WINDOWS_STORE)
      (await import('./windows/owner-window.ts')).reenable(this.#ownerWindow);
  }
}
