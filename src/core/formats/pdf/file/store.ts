// A PDF's bytes, and the objects that lie in them. Each is read once, for all the revisions that share it.
import type { PDFObject } from '@cantoo/pdf-lib';
import { decodeStream } from './decode.ts';
import { matchAt, type Reference, type Scanned, scanValue, skipSpace, SPACE, TOKEN_END } from './scan.ts';
import { Allowance, Unreadable } from './unreadable.ts';
import { asCount, asDictionary, entryOf, parseValue } from './values.ts';

const MAX_OBJECTS = 2_000_000;
const BYTES_PER_VISIT = 64;

const HEADER = new RegExp(`(\\d{1,10})${SPACE}+(\\d{1,5})${SPACE}+obj${TOKEN_END}`, 'y');
const STREAM = /stream[ \t]*(?:\r\n|\n|\r)/y;
const END_STREAM = /endstream/y;
const END_OBJECT = /endobj/y;
const MEMBER = new RegExp(`(\\d{1,10})${SPACE}+(\\d{1,10})${TOKEN_END}`, 'y');

export interface Stored extends Scanned, Reference {
  /** What `start` and `end` count in: the file, or an object stream. */
  text: string;
  /** Where a stream's data begins. */
  dataStart?: number;
  /** The object stream that holds it. */
  container?: Stored;
  value?: PDFObject;
}

/** An object stream, unpacked. Its objects are scanned when they are first asked for. */
interface Members {
  text: string;
  numbers: number[];
  starts: number[];
  read: Map<number, Stored>;
}

export class Store {
  readonly bytes: Buffer;
  /** One character for each byte. */
  readonly text: string;
  /** Where the header stands, from which the file counts its offsets. */
  readonly origin: number;
  readonly objects: Allowance;
  /** In all the revisions that are read. */
  readonly listed: Allowance;
  /** One object can be shared by any number of others. */
  readonly visits: Allowance;
  readonly #unpacked: Allowance;
  readonly #scanned: Allowance;
  readonly #parsed: Allowance;
  readonly #byOffset = new Map<number, Stored>();
  readonly #members = new Map<Stored, Members>();

  constructor(bytes: Buffer) {
    this.bytes = bytes;
    this.text = bytes.toString('latin1');
    this.origin = Math.max(this.text.indexOf('%PDF-'), 0);
    // They grow with the file, so that a small one cannot cost much.
    const objects = Math.min(200_000 + bytes.length / 20, MAX_OBJECTS);
    const unpacked = (48 << 20) + bytes.length;
    this.objects = new Allowance(objects, 'objects');
    this.listed = new Allowance(4 * objects, 'objects');
    this.visits = new Allowance(10 * objects, 'structure');
    this.#parsed = new Allowance(4 * objects, 'structure');
    this.#unpacked = new Allowance(unpacked, 'compressed structure');
    this.#scanned = new Allowance(2 * unpacked, 'structure');
  }

  /** Pays for going over a text that many objects may share. */
  visitBytes(count: number): void {
    this.visits.spend(Math.floor(count / BYTES_PER_VISIT));
  }

  headerAt(offset: number): (Reference & { end: number }) | undefined {
    const header = matchAt(HEADER, this.text, offset);
    this.#scanned.spend((header?.end ?? offset) - offset);
    return (
      header && {
        objectNumber: Number(header.groups[0]),
        generationNumber: Number(header.groups[1]),
        end: header.end,
      }
    );
  }

  find(word: string, start: number): number {
    const at = this.text.indexOf(word, start);
    this.#scanned.spend((at < 0 ? this.text.length : at) - start);
    return at;
  }

  objectAt(offset: number): Stored {
    const known = this.#byOffset.get(offset);
    if (known) return known;
    const header = this.headerAt(offset);
    if (!header) throw new Unreadable('an object is not where its table says');
    const stored = this.valueAt(this.text, header.end, header);
    const isDictionary = this.text.startsWith('<<', stored.start);
    if (isDictionary) stored.dataStart = matchAt(STREAM, this.text, stored.end)?.end;
    const isFollowedByStream = this.text.startsWith('stream', skipSpace(this.text, stored.end));
    if (
      stored.dataStart === undefined &&
      (isDictionary ? isFollowedByStream : !matchAt(END_OBJECT, this.text, stored.end))
    )
      throw new Unreadable('an object is malformed');
    this.#byOffset.set(offset, stored);
    return stored;
  }

  valueAt(
    text: string,
    start: number,
    { objectNumber, generationNumber }: Reference = { objectNumber: 0, generationNumber: 0 },
  ): Stored {
    // Paid for as if it ran to the end, in case it does and so throws.
    this.#scanned.spend(text.length - start);
    const scanned = scanValue(text, start, this.visits);
    this.#scanned.spend(scanned.end - text.length);
    return Object.assign(scanned, { text, objectNumber, generationNumber });
  }

  parse(stored: Stored): PDFObject {
    if (stored.value) return stored.value;
    if (!stored.isExact) throw new Unreadable('an object has a malformed number or name');
    this.#parsed.spend(stored.tokenCount);
    const text = stored.text.slice(stored.start, stored.end);
    return (stored.value = parseValue(text, stored.container ? undefined : stored.start));
  }

  /** Where the word that closes a stream ends. Undefined where its length is not true. */
  endOfStream({ dataStart = NaN }: Stored, length = NaN): number | undefined {
    const dataEnd = dataStart + length;
    if (!(dataEnd < this.text.length)) return undefined;
    const word = skipSpace(this.text, dataEnd);
    this.#scanned.spend(word - dataEnd);
    return matchAt(END_STREAM, this.text, word)?.end;
  }

  /** A stream's data as it is stored. */
  dataOf(stream: Stored, length: number | undefined): Buffer {
    const { dataStart = 0 } = stream;
    if (this.endOfStream(stream, length) === undefined) throw new Unreadable("a stream's length is not true");
    return this.bytes.subarray(dataStart, dataStart + (length ?? 0));
  }

  decode(stream: Stored, length: number | undefined): Buffer {
    return decodeStream(asDictionary(this.parse(stream)), this.dataOf(stream, length), this.#unpacked);
  }

  /** An object of an object stream (ISO 32000 section 7.5.7). */
  member(
    container: Stored,
    index: number,
    lengthOf: (stream: Stored) => number | undefined,
  ): Stored | undefined {
    const members = this.#members.get(container) ?? this.#readMembers(container, lengthOf(container));
    this.#members.set(container, members);
    const { text, numbers, starts, read } = members;
    const objectNumber = numbers[index];
    if (objectNumber === undefined || read.has(index)) return read.get(index);
    const stored = this.valueAt(text.slice(starts[index], starts[index + 1]), 0, {
      objectNumber,
      generationNumber: 0,
    });
    if (skipSpace(stored.text, stored.end) < stored.text.length) throw malformedMembers();
    stored.container = container;
    read.set(index, stored);
    return stored;
  }

  #readMembers(container: Stored, length: number | undefined): Members {
    const [count, first] = ['N', 'First'].map((key) =>
      asCount(entryOf(asDictionary(this.parse(container)), key)),
    );
    if (count === undefined || first === undefined) throw malformedMembers();
    this.objects.spend(count);
    const text = this.decode(container, length).toString('latin1');
    const members: Members = { text, numbers: [], starts: [], read: new Map() };
    for (let position = 0; members.numbers.length < count;) {
      const pair = matchAt(MEMBER, text, position);
      if (!pair) throw malformedMembers();
      members.numbers.push(Number(pair.groups[0]));
      members.starts.push(first + Number(pair.groups[1]));
      position = pair.end;
    }
    if (new Set(members.numbers).size < count) throw malformedMembers();
    return members;
  }
}

const malformedMembers = (): Unreadable => new Unreadable('an object stream is malformed');
