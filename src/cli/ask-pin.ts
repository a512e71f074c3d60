import { lastTryUnconfirmed } from '../core/signers/card/pin-rules.ts';
import type { Card } from '../core/signers/card/protocol.ts';
import { quote } from '../core/base/text.ts';
import { promptHidden } from './prompt.ts';
import { printAside } from './terminal.ts';

/** Warns of the tries that are left, then gives `secret`, which is from --pin-env, or else asks. */
export function askPin(
  card: Card,
  secret: string | undefined,
  allowLastTry = false,
): string | Promise<string> {
  const { tries, pad, askedByWindows } = card.pin;
  if (askedByWindows) {
    // Windows does not tell how many tries are left, so a script's wrong PIN could lock the card unwarned.
    if (secret !== undefined)
      printAside('Warning: --pin-env is not used, because Windows asks for the PIN itself.');
    else if (!card.software) printAside('Windows will ask for the PIN in a dialog of its own.');
    return '';
  }
  // A script cannot heed a warning, so it has to ask for the last try beforehand.
  if (tries === 'last' && secret !== undefined && !pad && !allowLastTry) {
    throw lastTryUnconfirmed(
      card,
      'Leave out --pin-env and type the PIN, or add --allow-last-try if you are sure of it.',
    );
  }
  if (tries === 'last')
    printAside(`Warning: this is the last try for ${quote(card.label)}. A wrong PIN will lock the card.`);
  if (tries === 'reduced')
    printAside(
      `Warning: a wrong PIN was entered for ${quote(card.label)} earlier, so it has fewer tries left.`,
    );
  if (!pad) return secret ?? promptHidden(`PIN for ${card.label}`);
  printAside(`Enter the PIN on the keypad of ${quote(card.reader)} each time that it asks.`);
  return '';
}
