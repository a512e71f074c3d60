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
