// Finds a file's signatures, and the revision that each one signed.
import type { PDFDict } from '@cantoo/pdf-lib';
import { MAX_SIGNATURES } from '../common/signatures.ts';
import type { FormNode, PdfDocument } from './file/document.ts';
import { isEndOfRevision, type Revision } from './file/revision.ts';
import type { Store } from './file/store.ts';
import { Unreadable } from './file/unreadable.ts';
import { asBytes, asCount, asDictionary, asName, asText, entryOf, spanOf } from './file/values.ts';

/** The permission of a document that nobody has certified or locked. */
export const UNRESTRICTED = Infinity;
/** Each may have a document timestamp after it. */
const MAX_WITH_TIMESTAMPS = 2 * MAX_SIGNATURES;
const STATED_RANGE = /\/ByteRange\s{0,9}\[\s{0,99}0\s{1,99}\d{1,12}\s{1,99}(\d{1,12})\s{1,99}(\d{1,12})/g;
const DATE = /^(?:D:)?(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)?(?:Z|([+-]\d\d)'?(\d\d)?)?/;

export interface PdfSignature {
  dictionary: PDFDict;
  field: string;
  /** Its /SubFilter. */
  kind: string | undefined;
  isTimestamp: boolean;
  contents: Buffer;
  /** Undefined where its byte range is not that of a revision, less its own /Contents. */
  signed: SignedRevision | undefined;
  /** What it allows afterwards: 1 nothing, 2 filling in and signing, 3 annotations too (ISO 32000 section 12.8.2.2). */
  permission: number;
  certifies: boolean;
  claimedTime: Date | undefined;
  reason: string | undefined;
  location: string | undefined;
}

export interface SignedRevision {
  document: PdfDocument;
  /** The bytes before and after its /Contents. */
  parts: [Buffer, Buffer];
}

type DocumentAt = (end: number) => PdfDocument | Unreadable;

/**
 * Those that the form holds, and any that was dropped after the last of them, by a change that nobody signed or by
 * damage. One that was cleared before another was made is no longer part of the document.
 */
export function findSignatures(store: Store, documentAt: DocumentAt): PdfSignature[] {
  const found = new Map<PDFDict, PdfSignature>();
  const endOf = ({ signed }: PdfSignature): number => signed?.document.revision.end ?? 0;
  for (const end of [store.bytes.length, ...statedEnds(store)]) {
    if ([...found.values()].some((signature) => endOf(signature) >= end)) break;
    const document = documentAt(end);
    if (document instanceof Unreadable) continue;
    for (const node of document.nodes.values()) {
      const dictionary = signatureIn(node);
      if (!dictionary || found.has(dictionary)) continue;
      if (found.size >= MAX_WITH_TIMESTAMPS)
        throw new Unreadable('it has more signatures than Sealbench reads');
      found.set(dictionary, signatureOf(document.revision, node, dictionary, documentAt));
    }
  }
  return [...found.values()].sort((a, b) => endOf(a) - endOf(b));
}

/** A field whose value has neither bytes to cover nor contents is still empty. */
function signatureIn({ type, value }: FormNode): PDFDict | undefined {
  const dictionary = type === 'Sig' ? asDictionary(value) : undefined;
  return ['ByteRange', 'Contents'].some((key) => entryOf(dictionary, key)) ? dictionary : undefined;
}

/** Whether an earlier revision ends in a signature that is none of these. */
export function hasClearedSignature(
  store: Store,
  documentAt: DocumentAt,
  signatures: readonly PdfSignature[],
): boolean {
  const known = new Set<unknown>(signatures.map(({ dictionary }) => dictionary));
  return statedEnds(store)
    .map(documentAt)
    .flatMap((document) => (document instanceof Unreadable ? [] : [...document.nodes.values()]))
    .some((node) => signatureIn(node) && !known.has(node.value));
}

/** The ends of revisions that some byte range names, the last first. */
function statedEnds(store: Store): number[] {
  const ends = new Set<number>();
  for (const [, start, length] of store.text.matchAll(STATED_RANGE)) ends.add(Number(start) + Number(length));
  return [...ends]
    .filter((end) => end <= store.bytes.length)
    .sort((a, b) => b - a)
    .slice(0, MAX_WITH_TIMESTAMPS)
    .filter((end) => isEndOfRevision(store, end));
}

function signatureOf(
  listing: Revision,
  listed: FormNode,
  dictionary: PDFDict,
  documentAt: DocumentAt,
): PdfSignature {
  const signed = signedRevision(listing, dictionary, documentAt);
  // What it says of itself is read from the revision that it signed.
  const revision = signed?.document.revision ?? listing;
  const node = (signed && nodeHolding(signed.document, dictionary)) ?? listed;
  const text = (key: string): string | undefined => asText(revision.get(dictionary, key));
  const kind = asName(revision.get(dictionary, 'SubFilter'));
  return {
    dictionary,
    field: node.name,
    kind,
    isTimestamp: kind === 'ETSI.RFC3161',
    contents: asBytes(entryOf(dictionary, 'Contents')) ?? Buffer.alloc(0),
    signed,
    ...restrictionsOf(revision, node, dictionary),
    claimedTime: dateOf(text('M')),
    reason: text('Reason'),
    location: text('Location'),
  };
}

function signedRevision(
  listing: Revision,
  dictionary: PDFDict,
  documentAt: DocumentAt,
): SignedRevision | undefined {
  const { store } = listing;
  const range = listing.array(dictionary, 'ByteRange').map((item) => asCount(item) ?? NaN);
  const [start, gapStart, gapEnd = NaN, length = NaN] = range;
  const gap = spanOf(entryOf(dictionary, 'Contents'));
  const end = gapEnd + length;
  if (range.length !== 4 || start !== 0 || !gap || gap[0] !== gapStart || gap[1] !== gapEnd) return undefined;
  if (!(end <= store.bytes.length) || !isEndOfRevision(store, end)) return undefined;
  const document = documentAt(end);
  if (document instanceof Unreadable) throw document;
  if (!nodeHolding(document, dictionary)) return undefined;
  return { document, parts: [store.bytes.subarray(0, gapStart), store.bytes.subarray(gapEnd, end)] };
}

function nodeHolding({ nodes }: PdfDocument, dictionary: PDFDict): FormNode | undefined {
  return [...nodes.values()].find(({ type, value }) => type === 'Sig' && value === dictionary);
}

/** A certification states a permission, and so does the lock that Acrobat's "Lock document after signing" sets. */
function restrictionsOf(
  revision: Revision,
  node: FormNode,
  dictionary: PDFDict,
): Pick<PdfSignature, 'permission' | 'certifies'> {
  const permissionIn = (holder: PDFDict | undefined): number | undefined =>
    asCount(revision.get(holder, 'P'));
  let permission = permissionIn(revision.dictionary(node.dictionary, 'Lock')) ?? UNRESTRICTED;
  let certifies = false;
  for (const item of revision.array(dictionary, 'Reference')) {
    const reference = asDictionary(revision.resolve(item));
    const method = asName(revision.get(reference, 'TransformMethod'));
    const stated = permissionIn(revision.dictionary(reference, 'TransformParams'));
    if (method === 'DocMDP') certifies = true;
    if (method === 'DocMDP') permission = Math.min(permission, stated ?? 2, 3);
    if (method === 'FieldMDP') permission = Math.min(permission, stated ?? UNRESTRICTED);
  }
  return { permission, certifies };
}

/** ISO 32000 section 7.9.4. */
function dateOf(text = ''): Date | undefined {
  const [, year, month, day, hour, minute, second = '00', zoneHours = '+00', zoneMinutes = '00'] =
    DATE.exec(text) ?? [];
  const date = new Date(
    `${[year, month, day].join('-')}T${[hour, minute, second].join(':')}${zoneHours}:${zoneMinutes}`,
  );
  return Number.isNaN(date.getTime()) ? undefined : date;
}
