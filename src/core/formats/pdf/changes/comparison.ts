// Compares two revisions by following every reference of the earlier one, so that an object counts by where it is
// used, and not by what it calls itself. A reference that led nowhere must still lead nowhere.
import { PDFArray, PDFDict, PDFNull, PDFRef } from '@cantoo/pdf-lib';
import type { Revision } from '../file/revision.ts';
import type { Stored } from '../file/store.ts';
import { asBytes, asDictionary, asNumber, entryOf, keysOf, type Value } from '../file/values.ts';
import type { Change } from './change.ts';

/** What a page or an annotation is drawn from. Nothing that these lead to is excused by any rule. */
const DRAWN = ['Contents', 'Resources', 'Group', 'AP', 'OC', 'OCProperties'];
const GRAVEST_FIRST = ['document', 'annotation', 'form'];

interface Root {
  numbers: number[];
  change: Change;
  isDrawn: boolean;
}

export class Comparison {
  readonly before: Revision;
  readonly after: Revision;
  readonly #changes = new Set<Change>();
  readonly #roots: Root[] = [];
  readonly #ruled = new Set<number>();

  constructor(before: Revision, after: Revision) {
    this.before = before;
    this.after = after;
  }

  report(change: Change): void {
    this.#changes.add(change);
  }

  /** Says that a rule compares this object, so that a link or a parent that points to it need not. */
  leaveToRule(reference: Value): void {
    if (reference instanceof PDFRef) this.#ruled.add(reference.objectNumber);
  }

  /** The two must be the same, and so must all that they lead to. */
  expectSame(earlier: Value, later: Value, change: Change, isDrawn = false): void {
    const root: Root = { numbers: [], change, isDrawn };
    if (!this.#isSame(earlier, later, root)) this.report(change);
    if (root.numbers.length > 0) this.#roots.push(root);
  }

  /** The same for each key of two dictionaries. `changeIn` gives nothing for a key that may differ. */
  expectSameKeys(earlier: Value, later: Value, changeIn: (key: string) => Change | undefined): void {
    const [one, other] = [asDictionary(earlier), asDictionary(later)];
    for (const key of new Set([...keysOf(one), ...keysOf(other)])) {
      const change = changeIn(key);
      if (change) this.expectSame(entryOf(one, key), entryOf(other, key), change, DRAWN.includes(key));
      else this.before.store.visits.spend(1);
    }
  }

  /** Follows the references, and gives all changes, the gravest first. */
  finish(): Change[] {
    const gravity = ({ kind }: Change): number => GRAVEST_FIRST.indexOf(kind);
    const seen = new Set<number>();
    this.#roots.sort(
      (a, b) => Number(b.isDrawn) - Number(a.isDrawn) || gravity(a.change) - gravity(b.change),
    );
    for (const root of this.#roots) {
      const { numbers, change, isDrawn } = root;
      for (let number; (number = numbers.pop()) !== undefined;) {
        if (seen.has(number) || (!isDrawn && this.#ruled.has(number))) continue;
        seen.add(number);
        if (!this.#isSameObject(number, root)) this.report(change);
      }
    }
    return [...this.#changes].sort((a, b) => gravity(a) - gravity(b));
  }

  #isSameObject(number: number, root: Root): boolean {
    const { before, after } = this;
    const [earlier, later] = [before.stored(number), after.stored(number)];
    if (!earlier || !later) return earlier === later;
    for (const { objectNumber } of earlier.references) root.numbers.push(objectNumber);
    // An object stream may be replaced while its objects stay, so it counts only where both revisions use it.
    if (earlier === later && earlier.container) root.numbers.push(earlier.container.objectNumber);
    if (earlier.dataStart !== undefined) before.checkClosed(earlier);
    if (number < before.size !== number < after.size) return false;
    return earlier === later || this.#isRewrittenAlike(earlier, later, root);
  }

  #isRewrittenAlike(earlier: Stored, later: Stored, root: Root): boolean {
    const { store } = this.before;
    const dataOf = (revision: Revision, stored: Stored): Buffer | undefined =>
      stored.dataStart === undefined ? undefined : store.dataOf(stored, revision.lengthOf(stored));
    const [one, other] = [dataOf(this.before, earlier), dataOf(this.after, later)];
    return (
      earlier.generationNumber === later.generationNumber &&
      (one && other ? one.equals(other) : one === other) &&
      this.#isSame(store.parse(earlier), store.parse(later), root)
    );
  }

  /** References are compared by number, and added to the root's. */
  #isSame(one: Value = PDFNull, other: Value = PDFNull, root: Root): boolean {
    this.before.store.visits.spend(1);
    if (one instanceof PDFRef) root.numbers.push(one.objectNumber);
    else if (this.#isMovedOut(one, other)) return this.#isSame(one, this.after.resolve(other), root);
    if (one instanceof PDFArray && other instanceof PDFArray)
      return (
        one.size() === other.size() &&
        one.asArray().every((item, index) => this.#isSame(item, other.get(index), root))
      );
    if (one instanceof PDFDict && other instanceof PDFDict)
      return [...new Set([...one.keys(), ...other.keys()])].every((key) =>
        this.#isSame(one.get(key), other.get(key), root),
      );
    // pdf-lib has one instance of each name, reference and truth value.
    if (one === other) return true;
    if (asNumber(one) !== undefined)
      return isSameNumber(asNumber(one) ?? NaN, asNumber(other) ?? NaN, root.isDrawn);
    const [bytes, otherBytes] = [asBytes(one), asBytes(other)];
    this.before.store.visitBytes((bytes?.length ?? 0) + (otherBytes?.length ?? 0));
    return bytes !== undefined && otherBytes !== undefined && bytes.equals(otherBytes);
  }

  /** Whether an array or a dictionary has become a new object of its own. */
  #isMovedOut(one: Value, other: Value): boolean {
    if (!(one instanceof PDFArray || one instanceof PDFDict) || !(other instanceof PDFRef)) return false;
    return (
      !this.before.stored(other.objectNumber) &&
      this.after.stored(other.objectNumber)?.dataStart === undefined
    );
  }
}

/**
 * Acrobat rounds a fraction when it rewrites a page or a field: to six digits, or to 16 bits, so that 0.2 becomes
 * 0.199997. What is drawn must be exact, since a page can magnify any difference.
 */
function isSameNumber(one: number, other: number, isDrawn: boolean): boolean {
  const tolerance = isDrawn || Number.isInteger(one) ? 0 : Math.min(Math.abs(one) * 1e-5 + 2 ** -16, 0.01);
  return Math.abs(one - other) <= tolerance;
}
