import { messageOf, SealbenchError } from '../../../base/errors.ts';
import { visible } from '../../../base/text.ts';
import { cardRemoved } from '../card-words.ts';

const CARD_GONE = [
  'CKR_DEVICE_REMOVED',
  'CKR_TOKEN_NOT_PRESENT',
  'CKR_SESSION_CLOSED',
  'CKR_SESSION_HANDLE_INVALID',
  'CKR_SLOT_ID_INVALID',
];

/** The PKCS#11 name of a driver's error, such as CKR_PIN_INCORRECT. */
export function returnCode(error: unknown): string | undefined {
  return /\bCKR_\w+/.exec(messageOf(error))?.[0];
}

/** Any failure but a refused PIN. None of these is ever called a wrong PIN. */
export function cardError(error: unknown): SealbenchError {
  if (error instanceof SealbenchError) return error;
  const code = returnCode(error);
  if (code !== undefined && CARD_GONE.includes(code)) return cardRemoved();
  switch (code) {
    case 'CKR_FUNCTION_CANCELED':
    case 'CKR_FUNCTION_REJECTED':
    case 'CKR_CANCEL':
      return new SealbenchError(
        'cancelled',
        'Signing was cancelled on the reader, or timed out there. Sign again when you are ready.',
      );
    case 'CKR_PIN_LEN_RANGE':
    case 'CKR_PIN_INVALID':
      return new SealbenchError(
        'pin-unusable',
        "The card's driver refused the PIN for its length or its characters. Check it before you try again.",
      );
    case 'CKR_PIN_EXPIRED':
    case 'CKR_USER_PIN_NOT_INITIALIZED':
      return new SealbenchError(
        'pin-expired',
        "The card's PIN has expired or was never set. Set a new one in the card's own software.",
      );
    case 'CKR_MECHANISM_INVALID':
    case 'CKR_KEY_FUNCTION_NOT_PERMITTED':
    case 'CKR_KEY_TYPE_INCONSISTENT':
      return new SealbenchError(
        'key-unusable',
        `The card will not make this kind of signature with that key (${code}). Choose another certificate.`,
      );
    default:
      return new SealbenchError(
        'card-failed',
        `The card or its driver failed (${visible(code ?? messageOf(error))}). Take the card out, put it back, and try again.`,
      );
  }
}
