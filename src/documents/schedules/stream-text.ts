import { isUtf8 } from 'node:buffer';
import { chunksOf, type Source } from '../common/source.ts';
import { decode, detectEncoding } from '../text/encoding.ts';

const HEAD_SIZE = 8 << 10;
const ENCODING_SAMPLE = 4 << 20;

/** The start of a file as text, or nothing where it is not text. */
export async function headOf(source: Source): Promise<string> {
  const bytes = await source.read(0, HEAD_SIZE);
  const encoding = detectEncoding(bytes);
  return encoding ? decode(bytes.subarray(encoding.start), encoding.name) : '';
}

/** A file's text in pieces, decoded as the Text view does it. */
export async function* textOf(source: Source): AsyncGenerator<string> {
  const { name, start = 0 } = detectEncoding(await source.read(0, ENCODING_SAMPLE)) ?? {};
  if (name?.startsWith('UTF-16')) {
    const decoder = new TextDecoder(name);
    for await (const chunk of chunksOf(source, start)) yield decoder.decode(chunk, { stream: true });
    return;
  }
  const decoded = (bytes: Buffer): string =>
    (name ?? 'UTF-8') === 'UTF-8' && isUtf8(bytes) ? bytes.toString() : decode(bytes, name);
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of chunksOf(source, start)) {
    const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    // No character is cut in two after an ASCII byte.
    const end = bytes.findLastIndex((byte) => byte < 0x80) + 1 || bytes.length;
    yield decoded(bytes.subarray(0, end));
    rest = bytes.subarray(end);
  }
  yield decoded(rest);
}
