// White space is not signed, yet it can change what the markup means: a space put into "-->" keeps a comment
// open, which then swallows the signed elements behind it. So the signed object may hold only markup that reads
// the same wherever white space is put in or taken out.
import { Fault } from '../common/fault.ts';
import { DOCUMENT_DATA } from './element.ts';
import { squeezed } from './spacing.ts';
import { CDATA, type Token } from '../../xml/tokens.ts';

const COMMENT = { start: '<!--', end: '-->' };
const INSTRUCTION = { start: '<?', end: '?>' };

/** Is shown each token of the signed object. */
export class AmbiguityCheck {
  /** The last signed characters of the CDATA section that is open. */
  #tail = '';

  take(token: Token): void {
    if (!this.#isAmbiguous(token)) return;
    throw new Fault(
      'veo-structure',
      'White space, which is not signed, changes the meaning of a comment, a tag or a CDATA section, and may hide signed parts (VERS 5.3)',
    );
  }

  #isAmbiguous(token: Token): boolean {
    if (token.kind === 'aside') return endsEarlier(token.raw.toString('latin1'));
    if (token.kind === 'open') return token.isEmpty && isDisguisedData(token.name, token.attributes[0]?.[0]);
    if (token.kind !== 'text' || !token.cdata) return false;
    const text = token.cdata === 'start' ? '' : this.#tail + squeezed(token.text.toString('latin1'));
    this.#tail = text.slice(1 - CDATA.end.length);
    return text.includes(CDATA.end);
  }
}

function endsEarlier(aside: string): boolean {
  const { start, end } = aside.startsWith(COMMENT.start) ? COMMENT : INSTRUCTION;
  return squeezed(aside.slice(start.length, -1)).includes(end);
}

/** With no end tag to repeat the name, the space after it can move: `<vers:Document Datavers:id="…"/>`. */
function isDisguisedData(name: string, firstAttribute = ''): boolean {
  return name !== DOCUMENT_DATA && (name + firstAttribute).startsWith(`${DOCUMENT_DATA}vers:`);
}
