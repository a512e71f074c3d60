import { SealbenchError } from '../../base/errors.ts';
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
