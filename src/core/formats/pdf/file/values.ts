// pdf-lib's objects: parsing one, and asking what it is.
import {
  PDFArray,
  PDFContext,
  PDFDict,
  PDFHexString,
  PDFName,
  PDFNumber,
  type PDFObject,
  PDFObjectParser,
  PDFString,
} from '@cantoo/pdf-lib';
import { REGULAR } from './scan.ts';
import { Unreadable } from './unreadable.ts';

export type Value = PDFObject | undefined;

/** pdf-lib's dictionaries need one. It stays empty, since each revision resolves its own references. */
export const CONTEXT = PDFContext.create();

const offsets = new WeakMap<PDFHexString, number>();

type Bytes = ConstructorParameters<typeof PDFObjectParser>[0];
const NAME = new RegExp(`${REGULAR}*`, 'y');

/** Notes where each hexadecimal string stands, and takes it in one piece: a signature's can have megabytes. */
class Parser extends PDFObjectParser {
  readonly #text: string;
  readonly #offset: number | undefined;

  constructor(text: string, offset: number | undefined) {
    // The class of its byte stream is not exported.
    super(
      Reflect.get(PDFObjectParser.forBytes(Buffer.from(text, 'latin1'), CONTEXT), 'bytes') as Bytes,
      CONTEXT,
    );
    this.#text = text;
    this.#offset = offset;
  }

  /** pdf-lib's own decodes twice, which alters a name with an escaped number sign, as Acrobat gives to stamps. */
  protected override parseName(): PDFName {
    if (this.#text[this.bytes.offset()] !== '/') throw new Error('a key is not a name');
    NAME.lastIndex = this.bytes.offset() + 1;
    const written = NAME.exec(this.#text)?.[0] ?? '';
    this.bytes.moveTo(NAME.lastIndex);
    return PDFName.of(
      written.replace(/#([\da-f]{2})?/gi, (escape, digits) => (digits ? escape.toUpperCase() : '#23')),
    );
  }

  protected override parseHexString(): PDFHexString {
    const start = this.bytes.offset();
    const end = this.#text.indexOf('>', start);
    this.bytes.moveTo(end + 1);
    const string = PDFHexString.of(this.#text.slice(start + 1, end));
    if (this.#offset !== undefined) offsets.set(string, this.#offset + start);
    return string;
  }
}

/** For text that `scanValue` has passed. `offset` is its place in the file, unless it was compressed. */
export function parseValue(text: string, offset: number | undefined): PDFObject {
  try {
    return new Parser(text, offset).parseObject();
  } catch {
    throw new Unreadable('an object is malformed');
  }
}

/** Where a hexadecimal string lies in the file, with its brackets. */
export function spanOf(value: Value): [start: number, end: number] | undefined {
  if (!(value instanceof PDFHexString)) return undefined;
  const start = offsets.get(value);
  return start === undefined ? undefined : [start, start + value.sizeInBytes()];
}

/** As it is written, which may be a reference. Null counts as absent. */
export function entryOf(dictionary: PDFDict | undefined, key: string): Value {
  return dictionary?.get(PDFName.of(key));
}

/** Still escaped, so that `entryOf` takes them. */
export function keysOf(dictionary: PDFDict | undefined): string[] {
  return dictionary?.keys().map((key) => key.asString().slice(1)) ?? [];
}

export const asDictionary = (value: Value): PDFDict | undefined =>
  value instanceof PDFDict ? value : undefined;
export const asArray = (value: Value): PDFObject[] | undefined =>
  value instanceof PDFArray ? value.asArray() : undefined;
export const asNumber = (value: Value): number | undefined =>
  value instanceof PDFNumber ? value.asNumber() : undefined;
export const asName = (value: Value): string | undefined =>
  value instanceof PDFName ? value.asString().slice(1) : undefined;

/** A whole number that is not negative. */
export function asCount(value: Value): number | undefined {
  const number = asNumber(value);
  return number !== undefined && Number.isSafeInteger(number) && number >= 0 ? number : undefined;
}

export function asBytes(value: Value): Buffer | undefined {
  if (value instanceof PDFString) return Buffer.from(value.asBytes());
  if (!(value instanceof PDFHexString)) return undefined;
  const digits = value.asString().replace(/[^\da-f]/gi, '');
  return Buffer.from(digits.length % 2 ? `${digits}0` : digits, 'hex');
}

const MAX_TEXT_BYTES = 16 << 10;
/** One name or style is inherited by any number of fields. */
const texts = new WeakMap<PDFObject, string | undefined>();

export function asText(value: Value): string | undefined {
  if (value && !texts.has(value)) texts.set(value, decodeText(value));
  return value && texts.get(value);
}

/** ISO 32000-2 section 7.9.2.2. */
function decodeText(value: PDFObject): string | undefined {
  const bytes = asBytes(value)?.subarray(0, MAX_TEXT_BYTES);
  if (!bytes) return undefined;
  const mark = bytes.toString('hex', 0, 3);
  if (mark === 'efbbbf') return bytes.toString('utf8', 3);
  if (/^(?:feff|fffe)/.test(mark)) {
    const units = Buffer.from(bytes.subarray(2, bytes.length & ~1));
    return (mark.startsWith('feff') ? units.swap16() : units).toString('utf16le');
  }
  return PDFHexString.of(bytes.toString('hex')).decodeText();
}

/** Fewer than were scanned means that a dictionary has a key twice. */
export function countNames(value: Value): number {
  if (value instanceof PDFName) return 1;
  const isDictionary = value instanceof PDFDict;
  const members = isDictionary ? value.values() : (asArray(value) ?? []);
  return members.reduce(
    (count: number, member) => count + countNames(member),
    isDictionary ? members.length : 0,
  );
}
