// In a tagged PDF, a new signature field also gets a tag in the structure tree (ISO 32000 section 14.7).
import { type PDFDict, type PDFObject, PDFRef } from '@cantoo/pdf-lib';
import type { PdfDocument } from '../file/document.ts';
import type { Revision } from '../file/revision.ts';
import { asArray, asDictionary, asName, CONTEXT, entryOf, type Value } from '../file/values.ts';
import type { Change } from './change.ts';
import type { Comparison } from './comparison.ts';

const TAGS: Change = { kind: 'document', what: 'the tags that a screen reader follows were changed' };
/** Indexes of the tree, which say nothing of their own. */
const INDEXES = ['ParentTree', 'ParentTreeNextKey', 'IDTree'];
const MAX_NEW_DEPTH = 3;
const NEW_TAG_KEYS = ['Type', 'S', 'P', 'K', 'Pg', 'T', 'Alt', 'A', 'ID', 'Lang'];

/** Lets the tree's elements gain tags that stand for signature fields, and nothing else. */
export function allowSignatureTags(comparison: Comparison, { nodes }: PdfDocument): void {
  const { before, after } = comparison;
  const isSignatureReference = (item: Value): boolean => {
    const dictionary = asDictionary(after.resolve(item));
    const target = entryOf(dictionary, 'Obj');
    const isSignature = target instanceof PDFRef && nodes.get(target.objectNumber)?.type === 'Sig';
    return isSignature && after.keys(dictionary).every((key) => ['Type', 'Obj', 'Pg'].includes(key));
  };
  const isSignatureTag = (item: Value, depth = 0): boolean => {
    const tag = asDictionary(after.resolve(item));
    const kids = kidsOf(after, tag);
    const isPlain = after.keys(tag).every((key) => NEW_TAG_KEYS.includes(key));
    return (
      isSignatureReference(item) ||
      (isPlain &&
        depth < MAX_NEW_DEPTH &&
        kids.length > 0 &&
        kids.every((kid) => isSignatureTag(kid, depth + 1)))
    );
  };
  const expectSameKids = (earlier: PDFObject[], later: PDFObject[]): void => {
    const known = new Set(earlier.map(String));
    const kept = later.filter((kid) => known.has(String(kid)) || !isSignatureTag(kid));
    comparison.expectSame(CONTEXT.obj(earlier), CONTEXT.obj(kept), TAGS);
  };
  const compareElement = (reference: Value, free: readonly string[]): void => {
    const [earlier, later] = [
      asDictionary(before.resolve(reference)),
      asDictionary(after.resolve(reference)),
    ];
    comparison.leaveToRule(reference);
    comparison.expectSameKeys(earlier, later, (key) =>
      key === 'K' || free.includes(key) ? undefined : TAGS,
    );
    expectSameKids(kidsOf(before, earlier), kidsOf(after, later));
  };

  const root = entryOf(before.catalog, 'StructTreeRoot');
  if (!(root instanceof PDFRef)) return;
  compareElement(root, INDEXES);
  // A tree can be huge, so it is not walked: an element that gained a tag is that tag's parent.
  const parents = new Set<Value>();
  for (const [number, entry] of after.entries) {
    const stored = entry && entry !== before.entries.get(number) ? after.stored(number) : undefined;
    const tag = stored && asDictionary(after.store.parse(stored));
    if (!stored || !asName(entryOf(tag, 'S')) || !entryOf(tag, 'P')) continue;
    parents.add(entryOf(tag, 'P')).add(PDFRef.of(number, stored.generationNumber));
  }
  for (const parent of parents) {
    const element = parent instanceof PDFRef ? asDictionary(before.resolve(parent)) : undefined;
    if (asName(entryOf(element, 'S')) && entryOf(element, 'P')) compareElement(parent, []);
  }
}

/** An only child is written without brackets. */
function kidsOf(revision: Revision, element: PDFDict | undefined): PDFObject[] {
  const only = entryOf(element, 'K');
  return only && !asArray(revision.resolve(only)) ? [only] : revision.array(element, 'K');
}
