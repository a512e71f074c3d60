import { messageOf, SealbenchError } from '../../../base/errors.ts';
import { visible } from '../../../base/text.ts';
import { cardRemoved, sha1Refused } from '../card-words.ts';
import { UNLOCKING } from '../pin-rules.ts';

/** From winerror.h. */
const STATUS_NAMES: Record<number, string> = {
  0x000004c7: 'ERROR_CANCELLED',
  0x800704c7: 'ERROR_CANCELLED',
  0x80090003: 'NTE_BAD_KEY',
  0x80090008: 'NTE_BAD_ALGID',
  0x8009000d: 'NTE_NO_KEY',
  0x80090010: 'NTE_PERM',
  0x80090015: 'NTE_BAD_PUBLIC_KEY',
  0x80090016: 'NTE_BAD_KEYSET',
  0x80090017: 'NTE_PROV_TYPE_NOT_DEF',
  0x80090019: 'NTE_KEYSET_NOT_DEF',
  0x8009001e: 'NTE_PROV_DLL_NOT_FOUND',
  0x80090022: 'NTE_SILENT_CONTEXT',
  0x80090029: 'NTE_NOT_SUPPORTED',
  0x80090033: 'NTE_INCORRECT_PASSWORD',
  0x80090035: 'NTE_DEVICE_NOT_FOUND',
  0x80090036: 'NTE_USER_CANCELLED',
  0x80090037: 'NTE_PASSWORD_CHANGE_REQUIRED',
  0x8009200b: 'CRYPT_E_NO_KEY_PROPERTY',
  0x80100002: 'SCARD_E_CANCELLED',
  0x8010000c: 'SCARD_E_NO_SMARTCARD',
  0x80100017: 'SCARD_E_READER_UNAVAILABLE',
  0x8010001d: 'SCARD_E_NO_SERVICE',
  0x8010001e: 'SCARD_E_SERVICE_STOPPED',
  0x80100022: 'SCARD_E_UNSUPPORTED_FEATURE',
  0x8010002a: 'SCARD_E_INVALID_CHV',
  0x8010002e: 'SCARD_E_NO_READERS_AVAILABLE',
  0x80100030: 'SCARD_E_NO_KEY_CONTAINER',
  0x80100068: 'SCARD_W_RESET_CARD',
  0x80100069: 'SCARD_W_REMOVED_CARD',
  0x8010006b: 'SCARD_W_WRONG_CHV',
  0x8010006c: 'SCARD_W_CHV_BLOCKED',
  0x8010006e: 'SCARD_W_CANCELLED_BY_USER',
};

const KEY_ABSENT = [
  'NTE_BAD_KEYSET',
  'NTE_BAD_PUBLIC_KEY',
  'NTE_NO_KEY',
  'CRYPT_E_NO_KEY_PROPERTY',
  'SCARD_E_NO_KEY_CONTAINER',
];
const CARD_ABSENT = ['SCARD_E_NO_SMARTCARD', 'NTE_DEVICE_NOT_FOUND'];
const CARD_GONE = ['SCARD_W_REMOVED_CARD', 'SCARD_W_RESET_CARD', 'SCARD_E_READER_UNAVAILABLE'];
const READER_ABSENT = ['SCARD_E_NO_READERS_AVAILABLE', 'SCARD_E_NO_SERVICE', 'SCARD_E_SERVICE_STOPPED'];
const PROVIDER_ABSENT = ['NTE_KEYSET_NOT_DEF', 'NTE_PROV_TYPE_NOT_DEF', 'NTE_PROV_DLL_NOT_FOUND'];

export function statusName(error: unknown): string {
  return STATUS_NAMES[(error as { status?: number } | undefined)?.status ?? 0] ?? '';
}

/** Whether a key failed to open because it, its card or its reader is not there. */
export function isAbsent(error: unknown): boolean {
  return [KEY_ABSENT, CARD_ABSENT, CARD_GONE, READER_ABSENT].flat().includes(statusName(error));
}

/** Whether a key failed to open in a way that leaves open whether its card is there. */
export function mayBeAbsent(error: unknown): boolean {
  // The dialog that was held back may be the one that asks for the card.
  return ['NTE_SILENT_CONTEXT', ...PROVIDER_ABSENT].includes(statusName(error));
}

export function signingError(error: unknown, hash: string): SealbenchError {
  const name = statusName(error);
  const isRefusal = ['NTE_BAD_ALGID', 'NTE_NOT_SUPPORTED', 'SCARD_E_UNSUPPORTED_FEATURE'].includes(name);
  return hash === 'sha1' && isRefusal ? sha1Refused(name) : storeError(error);
}

/** Only what Windows itself calls a wrong PIN is called one. */
export function storeError(error: unknown): SealbenchError {
  if (error instanceof SealbenchError) return error;
  const name = statusName(error);
  if (CARD_GONE.includes(name)) return cardRemoved();
  if (CARD_ABSENT.includes(name))
    return new SealbenchError(
      'no-card',
      'The card with that certificate is not in a reader. Insert it and try again.',
    );
  if (READER_ABSENT.includes(name)) {
    return new SealbenchError(
      'no-reader',
      'Windows finds no card reader. Plug in the reader or token, and check that the Smart Card service is running.',
    );
  }
  if (KEY_ABSENT.includes(name)) {
    return new SealbenchError(
      'key-unusable',
      `Windows has that certificate, but cannot find its private key (${name}). It may be left over from an earlier card. Choose another certificate.`,
    );
  }
  if (PROVIDER_ABSENT.includes(name)) {
    return new SealbenchError(
      'driver-missing',
      `The software that holds that certificate's key is not installed (${name}). Have the card's software installed, in its 64-bit edition.`,
    );
  }
  switch (name) {
    case 'ERROR_CANCELLED':
    case 'NTE_USER_CANCELLED':
    case 'SCARD_E_CANCELLED':
    case 'SCARD_W_CANCELLED_BY_USER':
      return new SealbenchError(
        'cancelled',
        "Signing was cancelled in Windows' dialog. Sign again when you are ready.",
      );
    case 'SCARD_W_WRONG_CHV':
    case 'NTE_INCORRECT_PASSWORD':
      return new SealbenchError(
        'pin-wrong',
        'Windows says that the PIN was wrong. That used one try, and a few wrong PINs in a row lock a card. Check it before you try again.',
      );
    case 'SCARD_W_CHV_BLOCKED':
      return new SealbenchError('pin-locked', `The card is locked after too many wrong PINs. ${UNLOCKING}`);
    // Not `pin-unusable`, which promises that no try was used: providers differ on that.
    case 'SCARD_E_INVALID_CHV':
      return new SealbenchError(
        'pin-wrong',
        'Windows says that the PIN is incorrect. That may have used one try. Check it before you try again.',
      );
    case 'NTE_PASSWORD_CHANGE_REQUIRED':
      return new SealbenchError(
        'pin-expired',
        "The card's PIN must be changed first. Set a new one in the card's own software.",
      );
    case 'NTE_BAD_ALGID':
    case 'NTE_BAD_KEY':
    case 'NTE_NOT_SUPPORTED':
    case 'NTE_PERM':
    case 'SCARD_E_UNSUPPORTED_FEATURE':
      return new SealbenchError(
        'key-unusable',
        `Windows will not make this kind of signature with that key (${name}). Choose another certificate, or have the card's software updated.`,
      );
    default:
      return new SealbenchError(
        'card-failed',
        `Windows could not use the key (${name || visible(messageOf(error))}). If it is on a card, take that out, put it back, and try again.`,
      );
  }
}
