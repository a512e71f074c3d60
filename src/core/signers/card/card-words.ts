import { SealbenchError } from '../../base/errors.ts';
import { quote } from '../../base/text.ts';
import type { Card, PinStatus } from './protocol.ts';

const TRIES: Record<PinStatus['tries'], string> = {
  normal: '',
  reduced: ', a wrong PIN was entered earlier',
  last: ', LAST PIN TRY',
  locked: ', LOCKED',
};

export function describeCard({ label, pin }: Card): string {
  return label + (pin.pad && !pin.askedByWindows ? ', PIN pad' : '') + TRIES[pin.tries];
}

export function cardRemoved(): SealbenchError {
  return new SealbenchError(
    'card-removed',
    'The card was removed. Put it back, wait for its light to settle, and sign again.',
  );
}

export function holdsNoCertificate({ label }: Card): SealbenchError {
  return new SealbenchError(
    'certificate-not-found',
    `The card ${quote(label)} holds no personal certificate. Insert the card that you sign with.`,
  );
}

/** `code` is the driver's or Windows' name for the refusal. */
export function sha1Refused(code: string): SealbenchError {
  return new SealbenchError(
    'key-unusable',
    `The card refuses to sign with SHA-1 (${code}), which a .dcarcsf needs. Ask its issuer or your help desk whether SHA-1 can be allowed, or use another card. If the recipient takes another format, sign in that: the others use SHA-256.`,
  );
}
