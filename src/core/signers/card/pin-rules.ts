import { SealbenchError } from '../../base/errors.ts';
import { quote } from '../../base/text.ts';
import type { Card } from './protocol.ts';

export const UNLOCKING =
  'For a CAC, have the PIN reset at an ID card office; for an ECA token, ask its issuer.';

export function pinLocked(card: Card): SealbenchError {
  return new SealbenchError(
    'pin-locked',
    `The card ${quote(card.label)} is locked after too many wrong PINs. ${UNLOCKING}`,
  );
}

/** `card` is as it stands after the wrong PIN. */
export function pinWrong(card: Card): SealbenchError {
  if (card.pin.tries === 'locked') {
    return new SealbenchError(
      'pin-locked',
      `The PIN was wrong, and the card ${quote(card.label)} is now locked. ${UNLOCKING}`,
    );
  }
  const next =
    card.pin.tries === 'last'
      ? 'One last try is left: another wrong PIN will lock the card.'
      : 'That used one try, and a few wrong PINs in a row lock a card. Check it before you try again.';
  return new SealbenchError('pin-wrong', `The PIN for ${quote(card.label)} was wrong. ${next}`);
}

/** Throws where sending this PIN could only harm the card. */
export function checkBeforeLogin(card: Card, pin: string, lastTryAccepted: boolean): void {
  const { tries, pad } = card.pin;
  if (tries === 'locked') throw pinLocked(card);
  const fault = pad ? undefined : pinFault(pin, card);
  if (fault !== undefined) {
    throw new SealbenchError(
      'pin-unusable',
      `The PIN ${fault}. It was not sent to the card, so no try was used. Enter it again.`,
    );
  }
  if (tries === 'last' && !lastTryAccepted)
    throw lastTryUnconfirmed(card, 'Make sure of the PIN, then enter it again.');
}

function pinFault(pin: string, { pin: { minLength, maxLength } }: Card): string | undefined {
  const length = Buffer.byteLength(pin);
  if (length === 0) return 'is empty';
  if (/\p{Cc}/u.test(pin)) return 'holds a line end or another control character';
  if (length < minLength) return `is too short: this card's has at least ${minLength} characters`;
  return length > maxLength ? `is too long: this card's has at most ${maxLength} characters` : undefined;
}

export function lastTryUnconfirmed(card: Card, nextStep: string): SealbenchError {
  return new SealbenchError(
    'pin-last-try',
    `The card ${quote(card.label)} is on its last try: a wrong PIN will lock it, so the PIN was not sent. ${nextStep}`,
  );
}
