import { type PDFDict, PDFRef } from '@cantoo/pdf-lib';
import type { Rectangle } from '../../choices.ts';
import type { Revision } from './revision.ts';
import { skipSpace } from './scan.ts';
import { Unreadable } from './unreadable.ts';
import { asCount, asDictionary, asName, asNumber, entryOf, type Value } from './values.ts';

const MAX_TREE_DEPTH = 100;
const LETTER: Rectangle = [0, 0, 612, 792];

export interface Page {
  reference: PDFRef;
  dictionary: PDFDict;
  /** Itself, and then the nodes above it, from which it inherits. */
  lineage: PDFDict[];
}

export function pagesOf(revision: Revision): Page[] {
  const pages: Page[] = [];
  const seen = new Set<PDFDict>();
  const visit = (reference: Value, above: PDFDict[]): void => {
    const dictionary = asDictionary(revision.resolve(reference));
    if (
      !(reference instanceof PDFRef) ||
      !dictionary ||
      seen.has(dictionary) ||
      above.length > MAX_TREE_DEPTH
    )
      throw new Unreadable('its tree of pages is malformed');
    seen.add(dictionary);
    const lineage = [dictionary, ...above];
    if (!entryOf(dictionary, 'Kids') || asName(revision.get(dictionary, 'Type')) === 'Page') {
      pages.push({ reference, dictionary, lineage });
      return;
    }
    const before = pages.length;
    for (const kid of revision.array(dictionary, 'Kids')) visit(kid, lineage);
    // pdf.js goes by the counts, and others by the tree.
    if (asCount(revision.get(dictionary, 'Count')) !== pages.length - before)
      throw new Unreadable('it miscounts its pages');
  };
  visit(entryOf(revision.catalog, 'Pages'), []);
  checkLinearization(revision, pages);
  return pages;
}

/** While a linearized file has the length that it states, pdf.js takes its table and first page from its start. */
function checkLinearization({ store, end, sections }: Revision, pages: readonly Page[]): void {
  if (!store.headerAt(store.origin)) return;
  const first = store.objectAt(store.origin);
  if (!/Linearized|#/.test(store.text.slice(first.start, first.end))) return;
  const parameters = asDictionary(store.parse(first));
  const stated = (key: string): number | undefined => asNumber(entryOf(parameters, key));
  if (!stated('Linearized') || stated('L') !== end - store.origin) return;
  const table = skipSpace(store.text, store.text.indexOf('endobj', store.origin) + 'endobj'.length);
  const firstPage = pages[stated('P') ?? 0]?.reference.objectNumber;
  if (table !== sections[0].start || stated('N') !== pages.length || stated('O') !== firstPage)
    throw new Unreadable('its start and its end describe different documents');
}

export function inherited(revision: Revision, lineage: readonly PDFDict[], key: string): Value {
  return revision.get(
    lineage.find((node) => entryOf(node, key)),
    key,
  );
}

/** With its corners in order. Undefined for anything but four numbers. */
export function rectangleOf(
  revision: Revision,
  holder: PDFDict | undefined,
  key: string,
): Rectangle | undefined {
  const numbers = revision.array(holder, key).map((item) => asNumber(revision.resolve(item)) ?? NaN);
  if (numbers.length !== 4 || numbers.includes(NaN)) return undefined;
  const [x1, y1, x2, y2] = numbers as Rectangle;
  return [Math.min(x1, x2), Math.min(y1, y2), Math.max(x1, x2), Math.max(y1, y2)];
}

/** The part of a page that is shown. */
export function boxOf(revision: Revision, { lineage }: Page): Rectangle {
  const box = (key: string): Rectangle | undefined =>
    rectangleOf(
      revision,
      lineage.find((node) => entryOf(node, key)),
      key,
    );
  const media = box('MediaBox') ?? LETTER;
  const shown = overlapOf(box('CropBox') ?? media, media);
  return areaOf(shown) > 0 ? shown : media;
}

export function overlapOf(a: Rectangle, b: Rectangle): Rectangle {
  return [Math.max(a[0], b[0]), Math.max(a[1], b[1]), Math.min(a[2], b[2]), Math.min(a[3], b[3])];
}

export function areaOf([left, bottom, right, top]: Rectangle): number {
  return Math.max(right - left, 0) * Math.max(top - bottom, 0);
}
