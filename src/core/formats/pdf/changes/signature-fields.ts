// Which additions to the form are a further signature, or a blank field for one, and nothing more.
import type { PDFDict } from '@cantoo/pdf-lib';
import { type FormNode, parentsOf, type PdfDocument } from '../file/document.ts';
import { areaOf, boxOf, overlapOf, type Page } from '../file/pages.ts';
import type { Revision } from '../file/revision.ts';
import { asName, entryOf } from '../file/values.ts';

/** An appearance can show anything, so one that could stand in for a page is a change. */
export const MAX_SHARE_OF_PAGE = 0.25;

/** What signing may set in a field that was empty. No action, and no optional content. */
const SIGNING_KEYS = [
  'AP',
  'MK',
  'BS',
  'Border',
  'C',
  'StructParent',
  'V',
  'DV',
  'AS',
  'DA',
  'DR',
  'Q',
  'F',
  'Ff',
  'H',
  'Lock',
  'M',
  'NM',
  'P',
  'TU',
  'Type',
];
const NEW_FIELD_KEYS = [
  ...SIGNING_KEYS,
  'Subtype',
  'FT',
  'T',
  'TM',
  'Rect',
  'Kids',
  'Parent',
  'SV',
  'Contents',
];

/** The signature with which the later revision ends. It is checked and judged like any other. */
export interface Closing {
  dictionary: PDFDict;
  isTimestamp: boolean;
}

export interface SignatureFields {
  /** The object numbers of new fields and widgets that are harmless. */
  added: Set<number>;
  /** Of those that were empty, each with the keys that may now differ. */
  filled: Map<number, string[]>;
}

export function signatureFields(
  before: PdfDocument,
  after: PdfDocument,
  closing: Closing | undefined,
): SignatureFields {
  const isClosing = ({ type, value }: FormNode): boolean =>
    type === 'Sig' && value !== undefined && value === closing?.dictionary;
  const share = [...after.nodes.values()]
    .filter(isClosing)
    .reduce((sum, node) => sum + shareOf(after, node), 0);
  // Anyone can get a timestamp, so it earns no appearance.
  const mayShow = !closing?.isTimestamp && share <= MAX_SHARE_OF_PAGE;
  const taken = new Set([...before.nodes.values()].map(({ name }) => name));
  // A parent must be a group of fields that was there, or a new node, which is judged in its turn.
  const parents = new Set<PDFDict>();
  for (const [number, { dictionary }] of after.nodes) {
    const earlier = before.nodes.get(number);
    if (!earlier?.type && !earlier?.rectangle) parents.add(dictionary);
  }
  const hasFitParent = ({ lineage: [, parent] }: FormNode): boolean => !parent || parents.has(parent);
  const fields: SignatureFields = { added: new Set(), filled: new Map() };
  for (const [number, node] of after.nodes) {
    const earlier = before.nodes.get(number);
    if (earlier) {
      if (earlier.type === 'Sig' && !earlier.value && isClosing(node))
        fields.filled.set(number, mayShow ? SIGNING_KEYS : ['V']);
      continue;
    }
    const isNamesake = entryOf(node.dictionary, 'T') !== undefined && taken.has(node.name);
    const isShownRightly = isClosing(node)
      ? mayShow || isBlank(after.revision, node)
      : !node.value && isBlank(after.revision, node);
    if (!isNamesake && hasFitParent(node) && isSignatureField(after, node) && isShownRightly)
      fields.added.add(number);
  }
  return fields;
}

/** Or a parent of such fields, which is on no page. */
function isSignatureField(
  { revision }: PdfDocument,
  { dictionary, lineage, type, pages }: FormNode,
): boolean {
  const subtype = asName(revision.get(dictionary, 'Subtype'));
  // A viewer finds a widget's field by /Parent, whichever field lists it.
  const hasTrueParents = parentsOf(revision, dictionary).every(
    (parent, index) => parent === lineage[index + 1],
  );
  const namesItsParent = lineage.length === 1 || entryOf(dictionary, 'Parent') !== undefined;
  return (
    (type === 'Sig'
      ? [undefined, 'Widget'].includes(subtype)
      : type === undefined && subtype === undefined) &&
    pages.length <= 1 &&
    hasTrueParents &&
    namesItsParent &&
    revision.keys(dictionary).every((key) => NEW_FIELD_KEYS.includes(key))
  );
}

export function isBlank(revision: Revision, { dictionary, rectangle, pages }: FormNode): boolean {
  if (pages.length === 0 || (rectangle && areaOf(rectangle) === 0)) return true;
  const appearances = revision.dictionary(dictionary, 'AP');
  const drawsNothing = (key: string): boolean =>
    revision
      .streamData(entryOf(appearances, key))
      ?.toString('latin1')
      .replace(/%[^\r\n]*/g, '')
      .trim() === '';
  // A border is drawn only where it has a colour.
  return (
    !entryOf(dictionary, 'C') &&
    revision.keys(revision.dictionary(dictionary, 'MK')).every((key) => key === 'R') &&
    revision.keys(appearances).every(drawsNothing)
  );
}

function shareOf({ revision, pages }: PdfDocument, node: FormNode): number {
  return node.pages.reduce((sum, place) => {
    const box = boxOf(revision, pages[place] as Page);
    return sum + areaOf(overlapOf(node.rectangle ?? box, box)) / areaOf(box);
  }, 0);
}
