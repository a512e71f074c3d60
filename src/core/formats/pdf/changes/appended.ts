// What was appended must have one reading. Viewers differ in what they make of an object that no table lists, or
// of a key or an entry that is there twice, and none of those has an honest use.
import { isDeepStrictEqual } from 'node:util';
import type { Revision } from '../file/revision.ts';
import { matchAt, skipSpace, SPACE } from '../file/scan.ts';
import type { Stored } from '../file/store.ts';
import { Unreadable } from '../file/unreadable.ts';
import { countNames, entryOf } from '../file/values.ts';
import type { Entry, Section } from '../file/xref.ts';

const START_XREF = new RegExp(`startxref${SPACE}+\\d+`, 'y');
/** As loose as a viewer takes it, with the object's number. It looks back from the word, which is quicker to find. */
const OBJECT_HEADER = /obj(?<=(\d+)[\s\0]+\d+[\s\0]*obj)/g;
const TRAILER = new RegExp(`trailer${SPACE}*(?:<<|%)`, 'g');
const END_OBJECT = /endobj/y;

export function checkAppended(before: Revision, after: Revision): void {
  checkAllIsListed(before, after);
  checkNoLaterCopy(after);
  const roots = [before, after].map(({ trailer }) => entryOf(trailer, 'Root'));
  for (const [index, section] of after.sections.entries()) {
    if (section.start < before.end) continue;
    checkObject(before, after, section.stored);
    checkLastIsUsed(after, section);
    const root = entryOf(section.trailer, 'Root');
    if (
      section.isSloppy ||
      (root && !roots.includes(root)) ||
      isOverruled(section, after.sections[index - 1])
    )
      throw new Unreadable('a table of objects is open to two readings');
  }
  for (const number of after.entries.keys()) {
    const stored = isInPlace(before, after, number) ? undefined : after.stored(number);
    if (stored) checkObject(before, after, stored);
    if (stored && number >= after.size) throw new Unreadable('it has more objects than its trailer says');
  }
}

/** A viewer that mends a file takes the last object of each number, whichever the tables name. */
function checkLastIsUsed(after: Revision, { entries }: Section): void {
  for (const [number, entry] of entries)
    if ((placeOf(after, entry) ?? 0) > (placeOf(after, after.entries.get(number)) ?? Infinity))
      throw new Unreadable('a table goes back to an earlier copy of an object');
}

/** Whatever makes a viewer mend the file would bring out a copy that was hidden before signing. */
function checkNoLaterCopy(revision: Revision): void {
  const { store, end, entries } = revision;
  for (const { 1: number, index } of store.text.slice(0, end).matchAll(OBJECT_HEADER)) {
    store.visits.spend(1);
    const place = placeOf(revision, entries.get(Number(number)));
    if (place !== undefined && index > (store.headerAt(place)?.end ?? end))
      throw new Unreadable('an object has a later copy than its table names');
  }
}

/** The offset of an object, or of the stream that holds it. */
function placeOf({ entries }: Revision, entry: Entry | undefined): number | undefined {
  const own = entry && 'container' in entry ? entries.get(entry.container) : entry;
  return own && 'offset' in own ? own.offset : undefined;
}

/** Only pdf.js lets a table free an object that its own hidden stream lists. */
function isOverruled({ entries, stored }: Section, table: Section | undefined): boolean {
  if (stored.dataStart === undefined || !entryOf(table?.trailer, 'XRefStm')) return false;
  return [...entries].some(([number, entry]) => entry && table?.entries.get(number) === null);
}

function isInPlace(before: Revision, after: Revision, number: number): boolean {
  const [earlier, later] = [before.entries.get(number), after.entries.get(number)];
  const isSame = (one: unknown, other: unknown): boolean => one === other || isDeepStrictEqual(one, other);
  if (!later || 'offset' in later) return isSame(earlier, later);
  return (
    isSame(earlier, later) && isSame(before.entries.get(later.container), after.entries.get(later.container))
  );
}

function checkObject(before: Revision, after: Revision, stored: Stored): void {
  if (countNames(after.store.parse(stored)) !== stored.nameCount)
    throw new Unreadable('a dictionary has a key twice');
  for (const { objectNumber, generationNumber } of stored.references) {
    const entry = after.entries.get(objectNumber);
    if (entry && ('offset' in entry ? entry.generation : 0) !== generationNumber)
      throw new Unreadable('a reference names another generation of its object');
    // One such reference makes Poppler mend the file. A tool that rewrites an object keeps those that it had.
    if (!entry && !refersTo(before, stored, objectNumber)) throw new Unreadable('a reference leads nowhere');
  }
}

/** Whether the earlier copy of an object has a reference, or the earlier trailer does. */
function refersTo(before: Revision, { objectNumber }: Stored, target: number): boolean {
  const references = [before.stored(objectNumber), before.sections[0].stored].flatMap(
    (each) => each?.references ?? [],
  );
  before.store.visits.spend(references.length);
  return references.some((reference) => reference.objectNumber === target);
}

/** Each byte must be part of a listed object, a table or an ending, or be space or a comment. */
function checkAllIsListed(before: Revision, after: Revision): void {
  const { store } = after;
  const tables = new Map<number, number>();
  const listed = new Set<number>();
  for (const { start, stored, entries } of after.sections) {
    if (stored.dataStart === undefined) tables.set(start, stored.end);
    else listed.add(start);
    for (const entry of entries.values())
      if (entry && 'offset' in entry && entry.offset >= before.end)
        listed.add(skipSpace(store.text, entry.offset));
  }
  const endOfObject = (start: number): number | undefined => {
    const stored = store.objectAt(start);
    const end =
      stored.dataStart === undefined ? stored.end : store.endOfStream(stored, after.lengthOf(stored));
    return end && matchAt(END_OBJECT, store.text, end)?.end;
  };
  let objectCount = 0;
  let tableCount = 0;
  for (let position = skipSpace(store.text, before.end); position < after.end;) {
    const end = listed.has(position)
      ? endOfObject(position)
      : (tables.get(position) ?? matchAt(START_XREF, store.text, position)?.end);
    if (end === undefined) throw new Unreadable('it holds bytes that are part of no listed object');
    if (listed.has(position)) objectCount++;
    if (tables.has(position)) tableCount++;
    position = skipSpace(store.text, end);
  }
  // A viewer that mends a file takes whatever looks like an object or a trailer, even in a comment or a stream.
  const countOf = (pattern: RegExp): number =>
    store.text.slice(before.end, after.end).match(pattern)?.length ?? 0;
  if (countOf(OBJECT_HEADER) > objectCount || countOf(TRAILER) > tableCount)
    throw new Unreadable('an object or a trailer is hidden in a stream, a string or a comment');
}
