// The sandboxed frame draws a Word document. Here it is only measured, and searched for what it may hide.
import type { Concern } from '../outline.ts';
import { inMegabytes, LIMITS } from '../common/limits.ts';
import type { Contents } from '../common/reading.ts';
import { Refusal } from '../common/refusal.ts';
import { unseenTextOfWord } from '../unseen-text/word/index.ts';
import { packageConcerns } from './concerns.ts';
import { isOn, type OfficePackage } from './package.ts';

const BY_ELEMENT = new Map<string, Concern>([
  ...['ins', 'del', 'moveFrom', 'moveTo', 'rPrChange', 'pPrChange', 'cellIns', 'cellDel'].map(
    (name): [string, Concern] => [name, 'tracked-changes'],
  ),
  ['comment', 'comments'],
  ['commentReference', 'comments'],
  ['altChunk', 'embedded-objects'],
  ['wsp', 'drawings'],
  ['txbxContent', 'drawings'],
]);
const LINKING_FIELD = /\b(?:DDE|DDEAUTO|INCLUDETEXT|INCLUDEPICTURE|LINK)\b|HYPERLINK\s+"/;

interface Styles {
  hidden: Set<string>;
  used: Set<string>;
  parents: Map<string, string>;
}

export async function readWord(office: OfficePackage, main: string, size: number): Promise<Contents> {
  const { members, isListedWhole } = office.archive;
  const total = (parts: typeof members): number => parts.reduce((sum, part) => sum + part.size, 0);
  const tooMuch = new Refusal(
    `Word documents are shown up to ${inMegabytes(LIMITS.documentBytes)} unpacked, with ${inMegabytes(LIMITS.wordTextBytes)} of text.`,
  );
  if (!isListedWhole || Math.max(size, total(members)) > LIMITS.documentBytes) throw tooMuch;

  // Unpacking every part proves the stated sizes, which the frame's ZIP reader takes on trust.
  const texts: typeof members = [];
  for (const member of members) {
    const start = (await office.archive.unpack(member)).toString('latin1', 0, 8);
    if (/\.xml$/i.test(member.name) || /^(?:\xef\xbb\xbf)?</.test(start)) texts.push(member);
  }
  if (total(texts) > LIMITS.wordTextBytes) throw tooMuch;

  const concerns = await packageConcerns(office);
  const styles: Styles = { hidden: new Set(), used: new Set(), parents: new Map() };
  for (const { name } of texts) {
    await search(office, name, concerns, styles).catch((error: unknown) => {
      // A document can carry HTML, and data of other programs, which need not be well formed.
      if (!(error instanceof Refusal) || /^word\/[^/]+\.xml$/i.test(name)) throw error;
    });
  }
  // Word's templates define hidden styles that no text uses.
  for (const style of styles.used) {
    if (styles.hidden.has(style)) concerns.add('hidden-text');
    styles.used.add(styles.parents.get(style) ?? style);
  }
  return {
    outline: { views: [{ kind: 'docx' }], concerns: [...concerns] },
    unseenText: () => unseenTextOfWord(office, main),
  };
}

function search(office: OfficePackage, part: string, concerns: Set<Concern>, styles: Styles): Promise<void> {
  let style: string | undefined;
  let field: string | undefined;
  let inInstruction = false;
  return office.walk(part, {
    open(name, { val, styleId, instr, default: isDefault }) {
      const concern = BY_ELEMENT.get(name);
      if (concern) concerns.add(concern);
      if (name === 'style') style = styleId;
      if (name === 'style' && style && isOn(isDefault)) styles.used.add(style);
      if (name === 'basedOn' && style && val) styles.parents.set(style, val);
      if (['pStyle', 'rStyle', 'tblStyle'].includes(name) && val) styles.used.add(val);
      if (name === 'vanish' && isOn(val ?? 'on')) {
        if (style) styles.hidden.add(style);
        else concerns.add('hidden-text');
      }
      if (name === 'fldChar' || name === 'fldSimple') {
        if (LINKING_FIELD.test(instr ?? field ?? '')) concerns.add('external-links');
        field = undefined;
      }
      inInstruction = name === 'instrText';
    },
    text(text) {
      if (inInstruction) field = (field ?? '') + text;
    },
    close(name) {
      inInstruction = false;
      if (name === 'style') style = undefined;
    },
  });
}
