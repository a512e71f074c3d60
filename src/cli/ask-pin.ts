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
  if (secret !== undefined)
    printAside('Warning: --pin-env is not used, because this card asks for the PIN itself.');
  printAside(
    `For ${quote(card.label)}, the reader or the card's software will ask for the PIN, perhaps for each file. Look at the keypad of ${quote(card.reader)}, or for a dialog.`,
  );
  return '';
}

/** For a card that may show its certificates only after a login. With --pin-env, the choice is made. */
export async function offerLogin(
  card: Card,
  secret: string | undefined,
  allowLastTry = false,
): Promise<string | undefined> {
  if (secret !== undefined) return askPin(card, secret, allowLastTry);
  if (!process.stdin.isTTY) return undefined;
  printAside(
    `The card ${quote(card.label)} in ${quote(card.reader)} shows no certificate. Some tokens show theirs only after a login. If it is yours, log in now; if not, just press Enter.`,
  );
  const pin = await askPin(card, undefined);
  if (!card.pin.pad) return pin === '' ? undefined : pin;
  return /^y(es)?$/i.test((await promptHidden('To log in, type y and press Enter')).trim()) ? pin : undefined;
}
