import { TAG } from './tags.ts';

/** Steps through DER without building a tree, for what is too large or too plentiful for asn1js. */
export class DerCursor {
  readonly bytes: Buffer;
  /** Of the value that was read last. */
  tag = 0;
  start = 0;
  contentStart = 0;
  end = 0;

  constructor(bytes: Buffer) {
    this.bytes = bytes;
  }

  /** Reads the header at `position`. The value must end by `limit`, and have the `tag` if one is given. */
  read(position: number, limit: number, tag?: number): this {
    let length = this.bytes[position + 1] ?? 0;
    let contentStart = position + 2;
    if (length >= 0x80) {
      const width = length - 0x80;
      if (width === 0 || width > 4) throw new Error('a length is not in DER');
      length = this.bytes.readUIntBE(contentStart, width);
      contentStart += width;
    }
    this.tag = this.bytes[position] ?? 0;
    if (contentStart + length > limit || (tag !== undefined && tag !== this.tag))
      throw new Error('a value is cut short or out of place');
    this.start = position;
    this.contentStart = contentStart;
    this.end = contentStart + length;
    return this;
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
