// The fields of an IOS object, in strict DER so that one value has one encoding. A length may exceed memory.
import { type Asn1Node, oidOf, parseAsn1 } from '../../asn1/asn1.ts';
import { DerCursor } from '../../asn1/der-cursor.ts';
import { contextTag, encode } from '../../asn1/der-writer.ts';
import { TAG } from '../../asn1/tags.ts';
import { Fault } from '../common/fault.ts';

/** Enough for any length that a number holds exactly. */
const MAX_HEADER_BYTES = 8;
const MAX_PARSED_BYTES = 256;

interface Value {
  tag: number;
  encoding: Buffer;
  content: Buffer;
}

export function malformed(what = 'A field is missing, cut short or out of place'): Fault {
  return new Fault('ios-malformed', `${what}, so this is no well-formed IOS object`);
}

/** Reads the fields of one value in order. */
export class Fields {
  readonly #bytes: Buffer;
  readonly #cursor: DerCursor;
  position = 0;

  constructor(bytes: Buffer) {
    this.#bytes = bytes;
    this.#cursor = new DerCursor(bytes);
  }

  get isAtEnd(): boolean {
    return this.position === this.#bytes.length;
  }

  /** Steps over a tag and a length alone, and gives the length. The content need not be at hand. */
  enter(tag: number): number {
    const { tag: found, start, contentStart, length, hasDerHeader } = this.#cursor.readHeader(this.position);
    if (contentStart - start > MAX_HEADER_BYTES || contentStart > this.#bytes.length || found !== tag)
      throw malformed();
    if (!hasDerHeader) throw malformed('A length is not in DER');
    this.position = contentStart;
    return length;
  }

  /** With any tag, if none is given. */
  next(tag = this.#bytes[this.position] ?? 0): Value {
    const start = this.position;
    const length = this.enter(tag);
    this.position += length;
    if (this.position > this.#bytes.length) throw malformed();
    const encoding = this.#bytes.subarray(start, this.position);
    return { tag, encoding, content: encoding.subarray(encoding.length - length) };
  }

  optional(tag: number): Value | undefined {
    return this.#bytes[this.position] === tag ? this.next(tag) : undefined;
  }

  /** Hands a short value to the common parser, which is slow on long ones and whose errors mean bad input here. */
  parse<T>(tag: number, read: (node: Asn1Node) => T): T {
    const { encoding } = this.next(tag);
    if (encoding.length > MAX_PARSED_BYTES) throw malformed('A time or an identifier is far too long');
    try {
      return read(parseAsn1(encoding));
    } catch {
      throw malformed('A time or an identifier cannot be read');
    }
  }

  oid(): string {
    return this.parse(TAG.oid, oidOf);
  }

  /** Reads the next value's fields, all of which `read` must take. */
  within<T>(read: (fields: Fields) => T, tag: number = TAG.sequence): T {
    return readAll(this.next(tag).content, read);
  }

  withinOptional<T>(read: (fields: Fields) => T, tag: number = TAG.sequence): T | undefined {
    return this.#bytes[this.position] === tag ? this.within(read, tag) : undefined;
  }

  /**
   * An optional SEQUENCE under a context tag. The register does not say whether its tags are explicit or implicit.
   * Either is read, which is safe where the SEQUENCE does not itself open with one.
   */
  tagged<T>(number: number, read: (fields: Fields) => T): T | undefined {
    const content = this.optional(contextTag(number))?.content;
    return content && readAll(content[0] === TAG.sequence ? content : encode(TAG.sequence, content), read);
  }

  /** The members of a SEQUENCE OF. */
  list<T>(read: (fields: Fields) => T): T[] {
    return this.within((members) => {
      const list: T[] = [];
      while (!members.isAtEnd) list.push(read(members));
      return list;
    });
  }

  /** The bytes that were read since an earlier position. */
  since(start: number): Buffer {
    return this.#bytes.subarray(start, this.position);
  }
}

function readAll<T>(content: Buffer, read: (fields: Fields) => T): T {
  const fields = new Fields(content);
  const result = read(fields);
  if (!fields.isAtEnd) throw malformed();
  return result;
}
