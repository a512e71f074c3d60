// A revision with its pages and its form.
import { type PDFDict, PDFRef } from '@cantoo/pdf-lib';
import type { Rectangle } from '../../choices.ts';
import { inherited, type Page, pagesOf, rectangleOf } from './pages.ts';
import type { Revision } from './revision.ts';
import { Unreadable } from './unreadable.ts';
import { asDictionary, asName, asText, entryOf, type Value } from './values.ts';

const MAX_FIELD_DEPTH = 32;

/** One dictionary of the form: a field, a widget that shows a field, or both in one (ISO 32000 section 12.7.3). */
export interface FormNode {
  reference: PDFRef;
  dictionary: PDFDict;
  /** Itself, and then the fields above it. */
  lineage: PDFDict[];
  /** These three are its own, or inherited. */
  name: string;
  type: string | undefined;
  value: Value;
  /** Set for a widget. */
  rectangle: Rectangle | undefined;
  /** The places of the pages that list it. */
  pages: number[];
}

export interface PdfDocument {
  revision: Revision;
  pages: Page[];
  form: PDFDict | undefined;
  /** By object number. */
  nodes: Map<number, FormNode>;
}

export function documentOf(revision: Revision): PdfDocument {
  const pages = pagesOf(revision);
  const form = revision.dictionary(revision.catalog, 'AcroForm');
  const nodes = new Map<number, FormNode>();
  const add = (reference: Value, above: (own: PDFDict) => PDFDict[]): void => {
    const dictionary = asDictionary(revision.resolve(reference));
    if (!(reference instanceof PDFRef) || !dictionary || nodes.has(reference.objectNumber)) return;
    const lineage = [dictionary, ...above(dictionary)];
    if (lineage.length > MAX_FIELD_DEPTH) throw new Unreadable('its fields are nested too deeply');
    nodes.set(reference.objectNumber, nodeOf(revision, reference, lineage));
    for (const kid of revision.array(dictionary, 'Kids')) add(kid, () => lineage);
  };
  for (const field of revision.array(form, 'Fields')) add(field, () => []);

  // A page may show a widget that the form does not list.
  for (const [place, page] of pages.entries()) {
    for (const annotation of revision.array(page.dictionary, 'Annots')) {
      if (!(annotation instanceof PDFRef) || !isWidget(revision, annotation)) continue;
      add(annotation, (own) => parentsOf(revision, own));
      nodes.get(annotation.objectNumber)?.pages.push(place);
    }
  }
  return { revision, pages, form, nodes };
}

/** Links are many, and some have sloppy numbers, so they are told without being parsed. */
export function isLink(revision: Revision, annotation: PDFRef): boolean {
  const text = revision.textOf(annotation);
  // The words may stand in a string, so there must be no other subtype, and no escape that could hide one.
  return /\/Subtype\s*\/Link\b/.test(text) && !/#|\/Subtype(?!\s*\/Link\b)/.test(text);
}

function isWidget(revision: Revision, annotation: PDFRef): boolean {
  const isSloppyNote =
    revision.stored(annotation.objectNumber)?.isExact === false &&
    !revision.textOf(annotation).includes('/Widget');
  if (isSloppyNote || isLink(revision, annotation)) return false;
  return asName(revision.get(asDictionary(revision.resolve(annotation)), 'Subtype')) === 'Widget';
}

export function parentsOf(revision: Revision, node: PDFDict): PDFDict[] {
  const parents: PDFDict[] = [];
  for (
    let parent = revision.dictionary(node, 'Parent');
    parent && parents.length < MAX_FIELD_DEPTH;
    parent = revision.dictionary(parent, 'Parent')
  )
    parents.push(parent);
  return parents;
}

function nodeOf(revision: Revision, reference: PDFRef, lineage: PDFDict[]): FormNode {
  const dictionary = lineage[0] as PDFDict;
  const name = lineage
    .flatMap((node) => asText(revision.get(node, 'T')) ?? [])
    .reverse()
    .join('.');
  revision.store.visitBytes(name.length);
  return {
    reference,
    dictionary,
    lineage,
    name,
    type: asName(inherited(revision, lineage, 'FT')),
    value: inherited(revision, lineage, 'V'),
    rectangle: entryOf(dictionary, 'Rect') && rectangleOf(revision, dictionary, 'Rect'),
    pages: [],
  };
}
