import { SealbenchError } from '../../base/errors.ts';
import { quote } from '../../base/text.ts';
import { type Bags, openBags, readPfx } from './bags.ts';
import { macMatches, spellingsOf, UnsupportedScheme } from './password-crypto.ts';

/** Undefined where the password is wrong. */
export async function unseal(file: string, bytes: Buffer, typed: string): Promise<Bags | undefined> {
  try {
    const { safe, macData } = readPfx(bytes);
    for (const password of spellingsOf(typed)) {
      if (macData && !macMatches(macData, safe, password)) continue;
      try {
        return await openBags(safe, password);
      } catch (error) {
        // Without a MAC, a wrong password shows only as rubbish.
        if (macData ?? (error instanceof UnsupportedScheme || error instanceof SealbenchError)) throw error;
      }
    }
    return undefined;
  } catch (cause) {
    if (cause instanceof SealbenchError) throw cause;
    const fault =
      cause instanceof UnsupportedScheme
        ? `is protected in a way that Sealbench cannot open (${cause.message}). Export it again with AES-256.`
        : 'is not a PKCS#12 file, or is damaged. Choose the .p12 or .pfx file that holds your key.';
    throw new SealbenchError('pkcs12-unreadable', `${quote(file)} ${fault}`, { cause });
  }
}
