// What was added between two revisions. A few named differences are harmless, and any other is a change.
import { type PDFDict, PDFNumber, type PDFObject, PDFRef } from '@cantoo/pdf-lib';
import type { PdfDocument } from '../file/document.ts';
import type { Page } from '../file/pages.ts';
import type { Revision } from '../file/revision.ts';
import { orUnreadable, Unreadable } from '../file/unreadable.ts';
import { asDictionary, asName, entryOf, type Value } from '../file/values.ts';
import { checkAppended } from './appended.ts';
import { type Change, doubt } from './change.ts';
import { Comparison } from './comparison.ts';
import { compareForms, expectSameList } from './form.ts';
import { type Closing, type SignatureFields, signatureFields } from './signature-fields.ts';
import { allowSignatureTags } from './tags.ts';

/** Validation data, metadata, the version that those need, and the form, which has rules of its own. */
const FREE_IN_CATALOG = ['DSS', 'Metadata', 'PieceInfo', 'LastModified', 'Extensions', 'Version', 'AcroForm'];
/** Within the catalog's dictionaries: Adobe's usage rights, and appearances that are kept by name. Neither is shown. */
const FREE_WITHIN = new Map([
  ['Perms', ['UR', 'UR3']],
  ['Names', ['AP']],
]);
/** The order of tabbing, an index of the tags, and metadata. */
const FREE_IN_PAGE = ['Tabs', 'StructParents', 'Metadata', 'PieceInfo', 'LastModified'];
/** A page may spell these out, where it had them by inheritance or by default. */
const INHERITED = ['MediaBox', 'CropBox', 'Rotate', 'Resources'];
/** iText notes its version in the root of the pages. */
const FREE_IN_PAGES = ['ITXT'];

const PAGES: Change = { kind: 'document', what: 'pages were added, removed or changed' };
const CATALOG: Change = {
  kind: 'document',
  what: "the document's actions, layers, attachments or other settings were changed",
};

export function changesBetween(
  before: PdfDocument,
  after: PdfDocument,
  closing: Closing | undefined,
): Change[] {
  const outcomes = [
    orUnreadable(() => compare(before, after, closing)),
    orUnreadable(() => {
      checkAppended(before.revision, after.revision);
      return [];
    }),
  ];
  return outcomes.flatMap((outcome) => (outcome instanceof Unreadable ? unclear(outcome) : outcome));
}

export function unclear({ message }: Unreadable): Change {
  return doubt(`something was added that viewers may read in different ways (${message})`);
}

function compare(before: PdfDocument, after: PdfDocument, closing: Closing | undefined): Change[] {
  const comparison = new Comparison(before.revision, after.revision);
  const fields = signatureFields(before, after, closing);
  const root = entryOf(before.revision.trailer, 'Root');
  comparison.leaveToRule(root);
  // Where another object has become the catalog, the old one may still be in use.
  for (const later of new Set([after.revision.catalog, after.revision.resolve(root)]))
    if (later)
      comparison.expectSameKeys(before.revision.catalog, later, (key) =>
        FREE_IN_CATALOG.includes(key) || FREE_WITHIN.has(key) ? undefined : key === 'Pages' ? PAGES : CATALOG,
      );
  for (const [name, free] of FREE_WITHIN) {
    const [earlier, later] = [before, after].map(({ revision }) => revision.get(revision.catalog, name));
    comparison.expectSameKeys(earlier, later, (key) => (free.includes(key) ? undefined : CATALOG));
  }
  if (fields.added.size + fields.filled.size > 0) allowSignatureTags(comparison, after);
  comparePages(comparison, before, after.pages, fields);
  compareForms(comparison, before, after, fields);
  return comparison.finish();
}

function comparePages(
  comparison: Comparison,
  { pages, nodes }: PdfDocument,
  laterPages: readonly Page[],
  fields: SignatureFields,
): void {
  const { before, after } = comparison;
  const root = entryOf(before.catalog, 'Pages');
  comparison.leaveToRule(root);
  comparison.expectSameKeys(before.resolve(root), after.resolve(root), (key) =>
    FREE_IN_PAGES.includes(key) ? undefined : PAGES,
  );
  for (const node of new Set(pages.flatMap(({ lineage }) => lineage.slice(1))))
    comparison.expectSame(entryOf(node, 'Resources'), entryOf(node, 'Resources'), PAGES, true);

  if (pages.map(({ reference }) => reference).join() !== laterPages.map(({ reference }) => reference).join())
    comparison.report(PAGES);
  const laterByReference = new Map(laterPages.map((page) => [page.reference, page]));

  for (const [place, page] of pages.entries()) {
    const { reference, dictionary } = page;
    const later = asDictionary(after.resolve(reference));
    const changed: Change = { kind: 'document', what: `page ${place + 1} was changed` };
    const annotated: Change = {
      kind: 'annotation',
      what: `an annotation on page ${place + 1} was added, removed or changed`,
    };
    comparison.leaveToRule(reference);
    const ruled = inheritsPlainly(before, page) ? ['Annots', ...INHERITED] : [];
    comparison.expectSameKeys(dictionary, later, (key) =>
      FREE_IN_PAGE.includes(key) || ruled.includes(key) ? undefined : changed,
    );
    const laterPage = laterByReference.get(reference) ?? page;
    for (const key of INHERITED)
      comparison.expectSame(inForce(page, key), inForce(laterPage, key), changed, key === 'Resources');

    const annotations = before.array(dictionary, 'Annots');
    const laterOnes = after.array(later, 'Annots');
    expectSameList(comparison, [annotations, laterOnes], fields, annotated);
    if (laterOnes.some((item) => isAddedButNoWidget(comparison, item, fields))) comparison.report(annotated);
    for (const annotation of annotations) {
      if (!(annotation instanceof PDFRef) || nodes.has(annotation.objectNumber)) continue;
      const stored = before.stored(annotation.objectNumber);
      // One that is sloppy, or is no dictionary, is left to the comparison of whole objects.
      if (!stored?.isExact || !asDictionary(before.resolve(annotation))) continue;
      comparison.leaveToRule(annotation);
      comparison.expectSameKeys(before.resolve(annotation), after.resolve(annotation), () => annotated);
    }
  }
}

/** pdf.js inherits by /Parent and others by the tree, and only pdf.js inherits annotations. */
function inheritsPlainly(revision: Revision, { lineage }: Page): boolean {
  const isChild = (node: PDFDict, index: number): boolean =>
    revision.get(node, 'Parent') === lineage[index + 1];
  return lineage.every(isChild) && !lineage.slice(1).some((node) => entryOf(node, 'Annots'));
}

/** As it is written, since viewers differ over a box that is empty or lies off the page. */
function inForce(page: Page, key: string): Value {
  const holder = page.lineage.find((node) => entryOf(node, key));
  if (holder) return entryOf(holder, key);
  if (key === 'CropBox') return inForce(page, 'MediaBox');
  return key === 'Rotate' ? PDFNumber.of(0) : undefined;
}

function isAddedButNoWidget({ after }: Comparison, item: PDFObject, { added }: SignatureFields): boolean {
  if (!(item instanceof PDFRef) || !added.has(item.objectNumber)) return false;
  return asName(after.get(asDictionary(after.resolve(item)), 'Subtype')) !== 'Widget';
}
