import { type Session, type Slot, UserType } from 'graphene-pk11';
import { checkBeforeLogin, pinLocked, pinWrong } from '../pin-rules.ts';
import type { Card, PinEntry } from '../protocol.ts';
import { logInWithNullPin } from './null-pin.ts';
import { returnCode } from './return-codes.ts';
import { type Located, optional, readCard } from './slots.ts';

/** CKS_RO_USER_FUNCTIONS and CKS_RW_USER_FUNCTIONS. */
const USER_STATES = [1, 3];

/** A login to one card. */
export class CardLogin {
  readonly session: Session;
  readonly card: Card;
  readonly #slot: Slot;
  /** Null where the reader or the card's software asks for it. */
  #pin: string | null | undefined;

  constructor({ slot, card }: Located, { pin, lastTryAccepted }: PinEntry) {
    checkBeforeLogin(card, pin, lastTryAccepted);
    this.#slot = slot;
    this.card = card;
    this.#pin = card.pin.pad ? null : pin;
    this.session = slot.open();
    this.#send(UserType.USER);
  }

  /** False once the card was removed, even if it is back. */
  get isLoggedIn(): boolean {
    const state = optional(() => {
      // Asking after the slot is what makes a driver notice a change of card.
      this.#slot.module.getSlots(true);
      return this.#slot.lib.C_GetSessionInfo(this.session.handle).state;
    });
    return state !== undefined && USER_STATES.includes(state);
  }

  get hasCard(): boolean {
    return optional(() => readCard(this.#slot).serial) === this.card.serial;
  }

  /** The PIN is kept only for a key that wants it with each signature. */
  forgetPin(): void {
    this.#pin = undefined;
  }

  /** Gives the PIN for the signature that was just begun, unless it is forgotten. */
  authorizeSignature(): void {
    this.#send(UserType.CONTEXT_SPECIFIC);
  }

  close(): void {
    try {
      this.session.logout();
    } finally {
      this.session.close();
    }
  }

  #send(userType: UserType): void {
    try {
      if (this.#pin === null) logInWithNullPin(this.session, userType);
      else if (this.#pin !== undefined) this.session.login(this.#pin, userType);
    } catch (error) {
      const code = returnCode(error);
      if (code === 'CKR_USER_ALREADY_LOGGED_IN') return;
      if (code === 'CKR_PIN_LOCKED') throw pinLocked(this.card);
      throw code === 'CKR_PIN_INCORRECT'
        ? pinWrong(optional(() => readCard(this.#slot)) ?? this.card)
        : error;
    }
  }
}
