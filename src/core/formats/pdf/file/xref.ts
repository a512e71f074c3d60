// Cross-reference sections (ISO 32000 sections 7.5.4 and 7.5.8). pdf-lib reads none: it scans a file for
// objects, which is not what a viewer does, and cannot tell one revision from another.
import type { PDFDict } from '@cantoo/pdf-lib';
import { matchAt, skipSpace, SPACE, TOKEN_END } from './scan.ts';
import type { Store, Stored } from './store.ts';
import { Unreadable } from './unreadable.ts';
import { asArray, asCount, asDictionary, entryOf } from './values.ts';

const MAX_SECTIONS = 2000;
const MAX_FIELD_BYTES = 8;

const XREF = new RegExp(`xref${TOKEN_END}`, 'y');
const TRAILER = new RegExp(`trailer${TOKEN_END}`, 'y');
const SUBSECTION = new RegExp(`(\\d{1,10})${SPACE}+(\\d{1,10})${TOKEN_END}`, 'y');
const ROW = new RegExp(`(\\d{1,11})${SPACE}+(\\d{1,10})${SPACE}+([nf])${TOKEN_END}`, 'y');

/** Null for an object that is free. */
export type Entry = { offset: number; generation: number } | { container: number; index: number } | null;

export interface Section {
  start: number;
  /** A table's trailer, or the stream. */
  stored: Stored;
  trailer: PDFDict;
  entries: Map<number, Entry>;
  /** It lists an object twice or miscounts, and was read as pdf.js reads it. */
  isSloppy: boolean;
}

const sectionsByStore = new WeakMap<Store, Map<number, Section>>();

/** The section at an offset and all before it, in the order in which an object is looked for. */
export function chainFrom(store: Store, first: number): Section[] {
  const chain = new Set<Section>();
  for (let offset: number | undefined = first; offset !== undefined;) {
    const section = sectionAt(store, offset);
    if (chain.has(section) || chain.size > MAX_SECTIONS)
      throw new Unreadable('its tables of objects have no end');
    chain.add(section);
    offset = offsetIn(section, 'Prev');
    const hidden = section.stored.dataStart === undefined ? offsetIn(section, 'XRefStm') : undefined;
    if (hidden === undefined) continue;
    const stream = sectionAt(store, hidden);
    // A stale /XRefStm is often copied into later trailers. Only pdf.js would follow that stream's own /Prev.
    if (stream.stored.dataStart === undefined || !leadsNowhereElse(store, stream, offset))
      throw new Unreadable('its tables of objects disagree');
    chain.add(stream);
  }
  return [...chain];
}

/** Whether a hidden stream's /Prev is absent, or names a section that comes next in any case. */
function leadsNowhereElse(store: Store, stream: Section, next: number | undefined): boolean {
  const own = offsetIn(stream, 'Prev');
  if (own === undefined || own === next) return true;
  const section = next === undefined ? undefined : sectionAt(store, next);
  return (
    section !== undefined && offsetIn(section, 'XRefStm') === undefined && offsetIn(section, 'Prev') === own
  );
}

/** Some writers give 0 for none. */
function offsetIn({ trailer }: Section, key: string): number | undefined {
  const value = entryOf(trailer, key);
  if (value && asCount(value) === undefined) throw new Unreadable('a trailer is malformed');
  return asCount(value) === 0 ? undefined : asCount(value);
}

function sectionAt(store: Store, offset: number): Section {
  const sections = sectionsByStore.get(store) ?? new Map<number, Section>();
  const start = skipSpace(store.text, store.origin + offset);
  const table = matchAt(XREF, store.text, start);
  const section = sections.get(start) ?? {
    start,
    ...(table ? readTable(store, table.end) : readStream(store, start)),
  };
  sectionsByStore.set(store, sections.set(start, section));
  if (section.entries.get(0)) throw malformed();
  return section;
}

const malformed = (): Unreadable => new Unreadable('a table of objects is malformed');

function readTable(store: Store, start: number): Omit<Section, 'start'> {
  const entries = new Map<number, Entry>();
  let isSloppy = false;
  let position = start;
  for (let heading; (heading = matchAt(SUBSECTION, store.text, position));) {
    let number = Number(heading.groups[0]);
    const count = Number(heading.groups[1]);
    store.objects.spend(count + 1);
    position = heading.end;
    for (let index = 0; index < count; index++, number++) {
      const row = matchAt(ROW, store.text, position);
      if (!row) throw malformed();
      position = row.end;
      const [offset, generation, kind] = row.groups;
      const startsAtOne = index === 0 && number === 1 && kind === 'f';
      if (startsAtOne) number = 0;
      isSloppy ||= startsAtOne || entries.has(number);
      if (!entries.has(number))
        entries.set(number, kind === 'n' ? inFile(store, Number(offset), Number(generation)) : null);
    }
  }
  const keyword = matchAt(TRAILER, store.text, position);
  const stored = keyword && store.valueAt(store.text, keyword.end);
  const trailer = stored && asDictionary(store.parse(stored));
  if (!stored || !trailer) throw malformed();
  return { stored, trailer, entries, isSloppy };
}

/** macOS lists unused objects at offset 0. */
function inFile({ origin }: Store, offset: number, generation: number): Entry {
  return offset === 0 ? null : { offset: origin + offset, generation };
}

function readStream(store: Store, start: number): Omit<Section, 'start'> {
  const stored = store.objectAt(start);
  const trailer = asDictionary(store.parse(stored));
  const counts = (key: string): number[] | undefined =>
    asArray(entryOf(trailer, key))?.map((value) => asCount(value) ?? NaN);
  const widths = counts('W') ?? [];
  const ranges = counts('Index') ?? [0, asCount(entryOf(trailer, 'Size')) ?? NaN];
  const hasWidths =
    widths.length === 3 && widths.every((width) => width <= MAX_FIELD_BYTES) && widths[1] !== 0;
  const hasRanges =
    ranges.length % 2 === 0 && !ranges.includes(NaN) && (counts('Index') ?? !entryOf(trailer, 'Index'));
  if (!trailer || !hasWidths || !hasRanges) throw malformed();

  const bytes = store.decode(stored, asCount(entryOf(trailer, 'Length')));
  const [typeWidth = 0, placeWidth = 0, detailWidth = 0] = widths;
  let position = 0;
  const field = (width: number): number => {
    let value = 0;
    for (const end = position + width; position < end;) value = value * 256 + (bytes[position++] ?? NaN);
    return value;
  };
  const entries = new Map<number, Entry>();
  let isSloppy = false;
  for (let range = 0; range < ranges.length; range += 2) {
    const [first = 0, count = 0] = ranges.slice(range, range + 2);
    store.objects.spend(count);
    for (let number = first; number < first + count; number++) {
      const type = typeWidth === 0 ? 1 : field(typeWidth);
      const place = field(placeWidth);
      const detail = field(detailWidth);
      if (type > 2 || position > bytes.length) throw malformed();
      const entry =
        type === 1 ? inFile(store, place, detail) : type === 2 ? { container: place, index: detail } : null;
      if (entries.has(number)) isSloppy = true;
      else entries.set(number, entry);
    }
  }
  return { stored, trailer, entries, isSloppy };
}
