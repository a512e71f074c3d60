import { TAG } from './tags.ts';

/** In a tag's first byte: its number follows in further bytes. */
const LONG_TAG = 0x1f;
const INDEFINITE = 0x80;
const MAX_LENGTH_BYTES = 4;

/**
 * The one reader of tags and lengths besides asn1js. It builds no tree, so it serves for what is too large or too
 * plentiful for asn1js, and for checking what asn1js forgives.
 */
export class DerCursor {
  readonly bytes: Buffer;
  /** Of the value that was read last: the first byte of its tag, and where its parts lie. */
  tag = 0;
  start = 0;
  contentStart = 0;
  end = 0;
  #lengthStart = 0;

  constructor(bytes: Buffer) {
    this.bytes = bytes;
  }

  /** Reads any BER header, and checks nothing: the value may lie beyond the bytes. An indefinite length counts as 0. */
  readHeader(start: number): this {
    const { bytes } = this;
    let position = start;
    this.tag = bytes[position++] ?? 0;
    if (this.hasLongTag) while ((bytes[position++] ?? 0) & 0x80);
    this.#lengthStart = position;
    let length = bytes[position++] ?? 0;
    if (length >= INDEFINITE) {
      let width = length - INDEFINITE;
      for (length = 0; width > 0; width--) length = length * 256 + (bytes[position++] ?? 0);
    }
    this.start = start;
    this.contentStart = position;
    this.end = position + length;
    return this;
  }

  /** Reads the header of a value of definite length, which must end by `limit`, and have the `tag` if one is given. */
  read(position: number, limit: number, tag?: number): this {
    this.readHeader(position);
    if (this.isIndefinite || this.contentStart - position > 2 + MAX_LENGTH_BYTES)
      throw new Error('a length is not in DER');
    if (this.end > limit || this.hasLongTag || (tag !== undefined && tag !== this.tag))
      throw new Error('a value is cut short or out of place');
    return this;
  }

  get hasLongTag(): boolean {
    return (this.tag & LONG_TAG) === LONG_TAG;
  }

  get isIndefinite(): boolean {
    return this.bytes[this.#lengthStart] === INDEFINITE;
  }

  /** Whether the header is the one that DER allows: a tag of one byte, and the shortest definite length. */
  get hasDerHeader(): boolean {
    if (this.hasLongTag || this.isIndefinite) return false;
    const width = this.contentStart - this.#lengthStart - 1;
    return width === 0 || (this.length >= 0x80 && this.bytes[this.#lengthStart + 1] !== 0);
  }

  get length(): number {
    return this.end - this.contentStart;
  }

  get content(): Buffer {
    return this.bytes.subarray(this.contentStart, this.end);
  }
}

/** The encodings of the values inside a SEQUENCE of a few fields. */
export function fieldsOf(sequence: Buffer | undefined = Buffer.alloc(0)): Buffer[] {
  const cursor = new DerCursor(sequence).read(0, sequence.length, TAG.sequence);
  const { end } = cursor;
  const fields: Buffer[] = [];
  for (let position = cursor.contentStart; position < end; position = cursor.end) {
    cursor.read(position, end);
    if (fields.push(sequence.subarray(position, cursor.end)) > 10)
      throw new Error('a structure has too many fields');
  }
  return fields;
}
