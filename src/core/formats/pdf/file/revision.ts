// The document as it stood when the file ended at one of its %%EOF marks.
import { type PDFDict, PDFNull, type PDFObject, PDFRef } from '@cantoo/pdf-lib';
import { Encrypted } from './encryption.ts';
import { SPACE } from './scan.ts';
import type { Store, Stored } from './store.ts';
import { Unreadable } from './unreadable.ts';
import { asArray, asCount, asDictionary, entryOf, keysOf, type Value } from './values.ts';
import { chainFrom, type Entry, type Section } from './xref.ts';

const ENDING = new RegExp(`startxref[ \\t\\r\\n]+(\\d{1,11})${SPACE}+%%EOF`, 'y');
const ONLY_SPACE = new RegExp(`^${SPACE}*$`);
/** A stream's length may lie in an object stream, whose own length is a reference. */
const MAX_NESTED_READS = 4;

/** The last ending before a place: the offset that it gives, and where it stops. */
export function endingBefore({ text }: Store, end: number): { offset: number; end: number } | undefined {
  const before = text.slice(0, end);
  ENDING.lastIndex = Math.max(before.lastIndexOf('startxref'), 0);
  const match = ENDING.exec(before);
  return match ? { offset: Number(match[1]), end: ENDING.lastIndex } : undefined;
}

export function isSpaceBetween({ text }: Store, start: number, end: number): boolean {
  return ONLY_SPACE.test(text.slice(start, end));
}

export function isEndOfRevision(store: Store, end: number): boolean {
  const ending = endingBefore(store, end);
  return ending !== undefined && isSpaceBetween(store, ending.end, end);
}

export class Revision {
  readonly store: Store;
  readonly end: number;
  /** The newest first. */
  readonly sections: [Section, ...Section[]];
  readonly entries = new Map<number, Entry>();
  #nestedReads = 0;

  constructor(store: Store, end: number) {
    const ending = endingBefore(store, end);
    if (!ending) throw new Unreadable('it does not end as a PDF must, and may have been cut short');
    this.store = store;
    this.end = end;
    this.sections = chainFrom(store, ending.offset) as Revision['sections'];
    for (const { entries, stored } of this.sections) {
      this.#checkWithin(stored);
      if (stored.dataStart !== undefined)
        this.#checkEnd(store.endOfStream(stored, this.lengthOf(stored)) ?? end);
      for (const [number, entry] of entries) if (!this.entries.has(number)) this.entries.set(number, entry);
    }
    store.listed.spend(this.entries.size);
    if (entryOf(this.trailer, 'Encrypt'))
      throw new Encrypted(
        String(this.get(this.trailer, 'Encrypt')),
        String(this.get(this.trailer, 'ID') ?? '[()]'),
      );
    // On meeting one false offset, a viewer gives up the tables and takes whatever objects it finds in the file.
    for (const [number, entry] of this.entries) {
      if (!entry || !('offset' in entry)) continue;
      const header = store.headerAt(entry.offset);
      if (header?.objectNumber !== number || header.generationNumber !== entry.generation || header.end > end)
        throw new Unreadable('an object is not where its table says');
    }
  }

  get trailer(): PDFDict {
    return this.sections[0].trailer;
  }

  /** Acrobat ignores objects from this number on. */
  get size(): number {
    return asCount(entryOf(this.trailer, 'Size')) ?? 0;
  }

  get catalog(): PDFDict {
    const catalog = this.dictionary(this.trailer, 'Root');
    if (catalog) return catalog;
    throw new Unreadable('it has no catalog');
  }

  /** The very same value in each revision that leaves the object as it was. */
  stored(number: number): Stored | undefined {
    const entry = this.entries.get(number);
    if (!entry) return undefined;
    if ('offset' in entry) return this.#checkWithin(this.store.objectAt(entry.offset));
    const place = this.entries.get(entry.container);
    const container =
      place && 'offset' in place && place.generation === 0 ? this.stored(entry.container) : undefined;
    const member = container && this.store.member(container, entry.index, (stream) => this.lengthOf(stream));
    if (member?.objectNumber === number) return member;
    throw new Unreadable('an object is not where its table says');
  }

  /** For a stream, its dictionary. */
  resolve(value: Value): Value {
    const stored = value instanceof PDFRef ? this.stored(value.objectNumber) : undefined;
    if (stored && stored.generationNumber !== (value as PDFRef).generationNumber)
      throw new Unreadable('a reference names another generation of its object');
    const resolved = value instanceof PDFRef ? stored && this.store.parse(stored) : value;
    if (resolved instanceof PDFRef) throw new Unreadable('a reference leads to another');
    return resolved === PDFNull ? undefined : resolved;
  }

  get(dictionary: PDFDict | undefined, key: string): Value {
    return this.resolve(entryOf(dictionary, key));
  }

  dictionary(parent: PDFDict | undefined, key: string): PDFDict | undefined {
    return asDictionary(this.get(parent, key));
  }

  /** Its items as they are written. Empty where there is no array. */
  array(parent: PDFDict | undefined, key: string): PDFObject[] {
    const items = asArray(this.get(parent, key)) ?? [];
    this.store.visits.spend(items.length);
    return items;
  }

  keys(dictionary: PDFDict | undefined): string[] {
    const keys = keysOf(dictionary);
    this.store.visits.spend(keys.length);
    return keys;
  }

  /** An object as it is written, without a stream's data. */
  textOf(reference: PDFRef): string {
    const stored = this.stored(reference.objectNumber);
    const text = stored?.text.slice(stored.start, stored.end) ?? '';
    this.store.visitBytes(text.length);
    return text;
  }

  lengthOf(stream: Stored): number | undefined {
    try {
      if (++this.#nestedReads > MAX_NESTED_READS) throw new Unreadable("a stream's length depends on itself");
      return asCount(this.get(asDictionary(this.store.parse(stream)), 'Length'));
    } finally {
      this.#nestedReads--;
    }
  }

  /** Undefined for what is no stream. */
  streamData(value: Value): Buffer | undefined {
    const stored = value instanceof PDFRef ? this.stored(value.objectNumber) : undefined;
    return stored?.dataStart === undefined ? undefined : this.store.decode(stored, this.lengthOf(stored));
  }

  /** A stream that is still open where its revision ends would take in whatever is appended. */
  checkClosed(stream: Stored): void {
    const { dataStart = 0 } = stream;
    const length = this.lengthOf(stream);
    const closing = this.store.endOfStream(stream, length) ?? this.store.find('endstream', dataStart);
    this.#checkEnd(
      closing < 0 ? Infinity : Math.max(closing, dataStart + (length ?? 0) + '%%EOF\r\n'.length),
    );
  }

  #checkWithin(stored: Stored): Stored {
    this.#checkEnd(stored.dataStart ?? stored.end);
    return stored;
  }

  #checkEnd(end: number): void {
    if (end > this.end) throw new Unreadable('an object runs past the end of its revision');
  }
}
