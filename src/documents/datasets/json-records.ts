// A table can be hundreds of megabytes, so it is cut between records, and JSON.parse reads one batch at a time.
import { isUtf8 } from 'node:buffer';
import { Refusal } from '../common/refusal.ts';
import { decode, detectEncoding } from '../text/encoding.ts';

const MAX_RECORD_BYTES = 1 << 20;
const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const COMMA = 0x2c;
const COLON = 0x3a;
const OPEN_ARRAY = 0x5b;
const CLOSE_ARRAY = 0x5d;
const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;

export interface Batch {
  records: Record<string, unknown>[];
  /** How many fields the text spells out. The records have fewer where one repeats a name. */
  fields: number;
}

/** The records of an array of objects, or of one bare object. Throws a `Refusal` for anything else. */
export async function* jsonRecords(chunks: AsyncIterable<Buffer>, name: string): AsyncGenerator<Batch> {
  const scanner = new Scanner();
  let pending: Buffer = Buffer.alloc(0);
  let opening = '';
  for await (const chunk of inEightBits(chunks)) {
    const { cut, fields } = scanner.scan(chunk);
    if (cut >= 0) {
      const records = parse(opening + textOf(Buffer.concat([pending, chunk.subarray(0, cut)])) + ']', name);
      if (records.length === 0) throw malformed(name);
      yield { records, fields };
      [pending, opening] = [chunk.subarray(cut + 1), '['];
    } else {
      pending = Buffer.concat([pending, chunk]);
    }
    if (pending.length > MAX_RECORD_BYTES) throw malformed(name);
  }
  const records = parse(opening + textOf(pending), name);
  if (opening && records.length === 0) throw malformed(name);
  yield { records, fields: scanner.fields };
}

/** Follows strings and brackets from one chunk to the next. */
class Scanner {
  /** Since the last cut. */
  fields = 0;
  #depth = 0;
  #isArray = false;
  #inString = false;
  #isEscaped = false;

  /** The chunk's last comma between two records, or -1, and the number of fields since the cut before. */
  scan(chunk: Buffer): { cut: number; fields: number } {
    const { length } = chunk;
    let [cut, fields] = [-1, 0];
    let inString = this.#inString;
    let at = this.#isEscaped ? 1 : 0;
    for (; at < length; at++) {
      const byte = chunk[at];
      if (byte === QUOTE) inString = !inString;
      else if (inString) at += byte === BACKSLASH ? 1 : 0;
      else if (byte === COLON && this.#depth === (this.#isArray ? 2 : 1)) this.fields++;
      else if (byte === CLOSE_ARRAY || byte === CLOSE_OBJECT) this.#depth--;
      else if (byte === OPEN_ARRAY || byte === OPEN_OBJECT) {
        if (this.#depth++ === 0) this.#isArray = byte === OPEN_ARRAY;
      } else if (byte === COMMA && this.#isArray && this.#depth === 1) {
        cut = at;
        fields += this.fields;
        this.fields = 0;
      }
    }
    this.#inString = inString;
    this.#isEscaped = at > length;
    return { cut, fields };
  }
}

/** Without a byte order mark, and with UTF-16, as PowerShell saves it, turned into UTF-8. */
async function* inEightBits(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let wide: InstanceType<typeof TextDecoder> | undefined;
  let isFirst = true;
  for await (let chunk of chunks) {
    if (isFirst) {
      const { name = '', start = 0 } = detectEncoding(chunk) ?? {};
      if (name.startsWith('UTF-16')) wide = new TextDecoder(name);
      chunk = chunk.subarray(start);
      isFirst = false;
    }
    yield wide ? Buffer.from(wide.decode(chunk, { stream: true })) : chunk;
  }
}

function textOf(bytes: Buffer): string {
  return isUtf8(bytes) ? bytes.toString() : decode(bytes);
}

function parse(text: string, name: string): Batch['records'] {
  let value: unknown;
  try {
    value = text.trim() === '' ? null : JSON.parse(text);
  } catch {
    throw malformed(name);
  }
  const records: unknown[] = Array.isArray(value) ? value : value === null ? [] : [value];
  if (records.every(isRecord)) return records;
  throw malformed(name);
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function malformed(name: string): Refusal {
  return new Refusal(`${name} is not a well-formed JSON table. Export the dataset again.`);
}
