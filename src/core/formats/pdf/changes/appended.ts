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
const OBJECT_HEADER = new RegExp(`\\d${SPACE}{1,20}\\d{1,5}${SPACE}{0,20}obj`, 'g');
const END_OBJECT = /endobj/y;

export function checkAppended(before: Revision, after: Revision): void {
  checkAllIsListed(before, after);
  for (const [index, section] of after.sections.entries()) {
    if (section.start < before.end) continue;
    checkObject(after, section.stored);
    checkLastIsUsed(after, section);
    if (section.isSloppy || isOverruled(section, after.sections[index - 1]))
      throw new Unreadable('a table of objects is open to two readings');
  }
  for (const number of after.entries.keys()) {
    const stored = isInPlace(before, after, number) ? undefined : after.stored(number);
    if (stored) checkObject(after, stored);
    if (stored && number >= after.size) throw new Unreadable('it has more objects than its trailer says');
  }
}

/** A viewer that mends a file takes the last object of each number, whichever the tables name. */
function checkLastIsUsed(after: Revision, { entries }: Section): void {
  const placeOf = (entry: Entry | undefined): number | undefined => {
    const own = entry && 'container' in entry ? after.entries.get(entry.container) : entry;
    return own && 'offset' in own ? own.offset : undefined;
  };
  for (const [number, entry] of entries)
    if ((placeOf(entry) ?? 0) > (placeOf(after.entries.get(number)) ?? Infinity))
      throw new Unreadable('a table goes back to an earlier copy of an object');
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

function checkObject(revision: Revision, stored: Stored): void {
  if (countNames(revision.store.parse(stored)) !== stored.nameCount)
    throw new Unreadable('a dictionary has a key twice');
  for (const { objectNumber, generationNumber } of stored.references) {
    const entry = revision.entries.get(objectNumber);
    if (entry && ('offset' in entry ? entry.generation : 0) !== generationNumber)
      throw new Unreadable('a reference names another generation of its object');
  }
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
  for (let position = skipSpace(store.text, before.end); position < after.end;) {
    const end = listed.has(position)
      ? endOfObject(position)
      : (tables.get(position) ?? matchAt(START_XREF, store.text, position)?.end);
    if (end === undefined) throw new Unreadable('it holds bytes that are part of no listed object');
    if (listed.has(position)) objectCount++;
    position = skipSpace(store.text, end);
  }
  // A viewer that mends a file takes for an object whatever looks like one, even in a comment or a stream.
  if ((store.text.slice(before.end, after.end).match(OBJECT_HEADER)?.length ?? 0) > objectCount)
    throw new Unreadable('an object is hidden in another, or in a comment');
}
