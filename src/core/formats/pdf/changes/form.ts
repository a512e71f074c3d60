// The rules for the form and its fields.
import { PDFBool, type PDFDict, type PDFObject, PDFRef } from '@cantoo/pdf-lib';
import { quote } from '../../../base/text.ts';
import { type FormNode, isLink, parentsOf, type PdfDocument } from '../file/document.ts';
import { inherited } from '../file/pages.ts';
import { REGULAR } from '../file/scan.ts';
import { asCount, asDictionary, asText, CONTEXT, entryOf, keysOf } from '../file/values.ts';
import type { Change } from './change.ts';
import type { Comparison } from './comparison.ts';
import { isBlank, type SignatureFields } from './signature-fields.ts';

const NAMES = new RegExp(`(?<=/)${REGULAR}*`, 'g');

const FORM: Change = { kind: 'document', what: 'the form was changed' };
const FIELDS: Change = { kind: 'document', what: 'a field was added or removed' };
/** Filling a form in can bring these about. */
const SETTINGS: Change = { kind: 'form', what: "the form's data, fonts or settings were changed" };
const SETTING_KEYS = ['DA', 'NeedAppearances', 'XFA'];
const FILLING_KEYS = ['V', 'RV', 'I', 'TI', 'AP', 'AS', 'M', 'F', 'Ff', 'MK', 'DA'];
/** A signature that locks other fields makes them read-only (ISO 32000 sections 12.5.3 and 12.7.3.1). */
const LOCKING_FLAGS = new Map([
  ['Ff', 1],
  ['F', 64 | 128],
]);

/** A list must be as it was, but for harmless new fields. */
export function expectSameList(
  comparison: Comparison,
  lists: [PDFObject[], PDFObject[]],
  { added }: SignatureFields,
  change: Change,
): void {
  const [earlier, later] = lists;
  const isAdded = (item: PDFObject): boolean => item instanceof PDFRef && added.has(item.objectNumber);
  comparison.expectSame(CONTEXT.obj(earlier), CONTEXT.obj(later.filter((item) => !isAdded(item))), change);
}

export function compareForms(
  comparison: Comparison,
  before: PdfDocument,
  after: PdfDocument,
  fields: SignatureFields,
): void {
  const listOf = ({ revision, form }: PdfDocument): PDFObject[] => revision.array(form, 'Fields');
  // A field that only its page knew of is listed once it is signed.
  const listed = listOf(before);
  const isNowListed = (item: PDFObject): boolean =>
    item instanceof PDFRef && fields.filled.has(item.objectNumber) && !listed.includes(item);
  expectSameList(comparison, [listed, listOf(after).filter((item) => !isNowListed(item))], fields, FIELDS);
  for (const number of after.nodes.keys())
    if (!before.nodes.has(number) && !fields.added.has(number)) comparison.report(FIELDS);
  for (const node of before.nodes.values()) compareNode(comparison, node, fields);

  const others = [...before.nodes.values()].filter(({ type, pages }) => type !== 'Sig' && pages.length > 0);
  const regenerates = ({ revision, form }: PdfDocument): boolean =>
    revision.get(form, 'NeedAppearances') === PDFBool.True;
  // A viewer draws these from the form's fonts and defaults. The rest have appearances of their own.
  const drawnByViewer = others.filter(
    ({ dictionary, value }) => value && (regenerates(before) || !entryOf(dictionary, 'AP')),
  );
  const usesDefaults =
    others.length > 0 ||
    before.pages.some(({ dictionary }) =>
      before.revision.array(dictionary, 'Annots').some((item) => leansOnForm(before, item)),
    );
  comparison.expectSameKeys(before.form, after.form, (key) => {
    if (['Fields', 'SigFlags', 'DR'].includes(key)) return undefined;
    if (key === 'NeedAppearances' && (others.length === 0 || regenerates(before) === regenerates(after)))
      return undefined;
    if (key === 'DA' && (!usesDefaults || (drawnByViewer.length === 0 && !entryOf(before.form, key))))
      return undefined;
    return SETTING_KEYS.includes(key) ? SETTINGS : FORM;
  });
  if (usesDefaults) compareResources(comparison, before.form, after.form, drawnByViewer);
}

/** Whether a viewer may draw an annotation with the form's resources, for want of its own. */
function leansOnForm({ revision, nodes }: PdfDocument, annotation: PDFObject): boolean {
  if (!(annotation instanceof PDFRef)) return true;
  const node = nodes.get(annotation.objectNumber);
  if (!node) return !isLink(revision, annotation);
  const appearance = revision.dictionary(revision.dictionary(node.dictionary, 'AP'), 'N');
  return appearance !== undefined && !entryOf(appearance, 'Resources') && !isBlank(revision, node);
}

/** Resources may be added for a signature's appearance, but not a font that a field's text was waiting for. */
function compareResources(
  comparison: Comparison,
  earlierForm: PDFDict | undefined,
  laterForm: PDFDict | undefined,
  drawnByViewer: FormNode[],
): void {
  const { before, after } = comparison;
  const [earlier, later] = [before.dictionary(earlierForm, 'DR'), after.dictionary(laterForm, 'DR')];
  const styles = new Set(
    drawnByViewer
      .flatMap(({ lineage }) => [...lineage, earlierForm])
      .map((node) => asText(before.get(node, 'DA')) ?? ''),
  );
  const text = [...styles].join(' ');
  before.store.visits.spend(text.length);
  const named = new Set(text.match(NAMES));
  // An escape, or a byte that the text has decoded, may stand for any name.
  const isUnclear = /[#\x7f-\uffff]/.test(text);
  const isAwaited = (font: string): boolean => isUnclear || named.has(font);
  for (const kind of new Set([...keysOf(earlier), 'Font'])) {
    if (kind === 'ProcSet') continue;
    const known = before.dictionary(earlier, kind);
    comparison.expectSameKeys(known, after.dictionary(later, kind), (name) =>
      entryOf(known, name) || (kind === 'Font' && isAwaited(name)) ? SETTINGS : undefined,
    );
  }
}

function compareNode(
  comparison: Comparison,
  { reference, dictionary, name, type }: FormNode,
  fields: SignatureFields,
): void {
  const { before, after } = comparison;
  const later = asDictionary(after.resolve(reference));
  const altered: Change = { kind: 'document', what: `the field ${quote(name)} was changed` };
  const filledIn: Change = { kind: 'form', what: `the field ${quote(name)} was filled in or changed` };
  const isOnlyLocked = (key: string): boolean => {
    const [was, is] = [before.get(dictionary, key), after.get(later, key)].map((flags) =>
      flags ? asCount(flags) : 0,
    );
    const locking = LOCKING_FLAGS.get(key);
    // An absent /Ff is inherited, so a new one could clear the parent's other flags.
    const isInherited =
      key === 'Ff' && !entryOf(dictionary, key) && inheritedFlags(comparison, dictionary) > 1;
    return (
      locking !== undefined &&
      was !== undefined &&
      is !== undefined &&
      !isInherited &&
      (was | (is & locking)) === is
    );
  };
  comparison.leaveToRule(reference);
  expectSameList(comparison, [before.array(dictionary, 'Kids'), after.array(later, 'Kids')], fields, FIELDS);
  comparison.expectSameKeys(dictionary, later, (key) => {
    if (key === 'Kids' || fields.filled.get(reference.objectNumber)?.includes(key)) return undefined;
    if (LOCKING_FLAGS.has(key) && isOnlyLocked(key)) return undefined;
    return type !== 'Sig' && FILLING_KEYS.includes(key) ? filledIn : altered;
  });
}

function inheritedFlags({ before }: Comparison, dictionary: PDFDict): number {
  return asCount(inherited(before, parentsOf(before, dictionary), 'Ff')) ?? 0;
}
