import { SealbenchError } from '../base/errors.ts';
import type { InputFile } from '../files/input-file.ts';
import type { HashName } from '../crypto/hashes.ts';
import { quote } from '../base/text.ts';
import type { FormatChoices, Resigning } from './choices.ts';
import type { Format } from './format.ts';

const HASHES: readonly HashName[] = ['sha256', 'sha384', 'sha512', 'sha1'];
const RESIGNINGS: readonly Resigning[] = ['parallel', 'sequential', 'replace'];

/** A choice that was silently dropped would leave the signer believing that they had signed it. */
export async function checkChoices(
  format: Format,
  input: InputFile,
  { hash, resign, comment, unsignedComment, metadata = {}, place }: FormatChoices,
): Promise<void> {
  const offer = await format.offer(input);
  if (!offer) return;
  const refuse = (what: string, next: string): never => {
    throw new SealbenchError(
      'usage',
      `${quote(input.path)} cannot be signed in the format ${format.name} with ${what}. ${next}`,
    );
  };
  const made: [keyof FormatChoices, boolean, string][] = [
    ['hash', hash !== undefined, 'a choice of hash'],
    ['resign', resign !== undefined, 'a choice about earlier signatures'],
    ['comment', Boolean(comment), 'a comment'],
    ['unsignedComment', Boolean(unsignedComment), 'an unsigned comment'],
    ['metadata', Object.values(metadata).some(Boolean), 'new metadata'],
    ['place', place !== undefined, 'a place on a page'],
  ];
  for (const [choice, isMade, words] of made) {
    if (isMade && !offer.choices.includes(choice)) refuse(words, 'Leave that out, or choose another format.');
  }
  if (hash !== undefined && !HASHES.includes(hash))
    refuse(`the hash ${quote(hash)}`, `Choose one of ${HASHES.join(', ')}.`);
  // A batch may mix files that are signed with files that are not.
  const ways = offer.resign.length > 0 ? offer.resign : RESIGNINGS;
  if (resign !== undefined && !ways.includes(resign))
    refuse(`a signature of the kind ${quote(resign)}`, `Choose one of ${ways.join(', ')}.`);
}
