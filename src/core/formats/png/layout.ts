// Where the chunks of an image lie. What they mean is left to image decoders (dSIG 7.2).
import type { InputFile } from '../../files/input-file.ts';
import { Fault, orFault, overLimit } from '../common/fault.ts';
import { MAX_SIGNATURES } from '../common/signatures.ts';
import { type ImageKind, kindOf, MAGIC_SIZE } from './kinds.ts';

export const DSIG = 'dSIG';
/** A chunk's length, type and CRC. */
const FRAME_SIZE = 12;
const LONGEST_CHUNK = 2 ** 31 - 1;
const WINDOW_SIZE = 1 << 17;
/** The chunks that open an image inside an MNG. */
const EMBEDDED_HEADERS = ['IHDR', 'JHDR', 'BASI', 'DHDR'];

interface Span {
  start: number;
  end: number;
}

export interface Chunk extends Span {
  type: string;
}

export interface Layout {
  kind: ImageKind;
  header: Chunk;
  /** The dSIG chunks of the stream itself. Those of embedded images are content (dSIG 7.3.2). */
  signatures: Chunk[];
  trailer: Chunk;
}

export interface Pair {
  opening: Chunk;
  closing: Chunk;
}

/** Shows each chunk that is not part of an embedded image to `isLast`, and gives the one that it stops at. */
async function walk(input: InputFile, kind: ImageKind, isLast: (chunk: Chunk) => boolean): Promise<Chunk> {
  let window: Buffer = Buffer.alloc(0);
  let windowStart = 0;
  let isEmbedded = false;
  for (let start = MAGIC_SIZE; start + FRAME_SIZE <= input.size;) {
    if (start + FRAME_SIZE > windowStart + window.length)
      window = await input.read((windowStart = start), WINDOW_SIZE);
    const at = start - windowStart;
    const length = window.readUInt32BE(at);
    const chunk = {
      type: window.toString('latin1', at + 4, at + 8),
      start,
      end: start + FRAME_SIZE + length,
    };
    if (length > LONGEST_CHUNK || chunk.end > input.size) break;
    if (kind.name === 'MNG' && EMBEDDED_HEADERS.includes(chunk.type) && start > MAGIC_SIZE) isEmbedded = true;
    if (!isEmbedded && isLast(chunk)) return chunk;
    if (chunk.type === 'IEND') isEmbedded = false;
    start = chunk.end;
  }
  throw new Fault(
    'image-damaged',
    `The image is cut short or damaged: its chunks do not lead to ${kind.trailer}`,
  );
}

/** Whether the image is meant as a signed one, however badly. */
export async function hasSignature(input: InputFile): Promise<boolean> {
  const kind = await kindOf(input);
  const last =
    kind && (await orFault(() => walk(input, kind, ({ type }) => type === DSIG || type === kind.trailer)));
  if (last && !(last instanceof Fault)) return last.type === DSIG;
  return (await input.read(0, 4096)).includes(DSIG);
}

export async function readLayout(input: InputFile): Promise<Layout> {
  const kind = await kindOf(input);
  if (!kind)
    throw new Fault(
      'image-damaged',
      'The file does not begin with the eight bytes of a PNG, JNG or MNG image (dSIG 7.1.3)',
    );
  const header = await walk(input, kind, () => true);
  if (header.type !== kind.header)
    throw new Fault(
      'image-damaged',
      `The first eight bytes are not followed by the header, ${kind.header} (dSIG 7.1.3)`,
    );
  const signatures: Chunk[] = [];
  const trailer = await walk(input, kind, (chunk) => {
    if (chunk.type === DSIG && signatures.push(chunk) > 2 * MAX_SIGNATURES)
      throw overLimit(MAX_SIGNATURES, 'pairs of dSIG chunks');
    return chunk.type === kind.trailer;
  });
  if (trailer.end !== input.size)
    throw new Fault(
      'image-damaged',
      `Bytes follow the image's trailer, ${kind.trailer}, where no signature covers them`,
    );
  return { kind, header, signatures, trailer };
}

/** The innermost pair first. */
export function pairsOf({ header, signatures, trailer }: Layout): Pair[] {
  const waiting = [...signatures];
  const pairs: Pair[] = [];
  for (let inside = { start: header.end, end: trailer.start }; waiting.length > 0;) {
    const [opening, closing] = [waiting.shift(), waiting.pop()];
    if (opening?.start !== inside.start || closing?.end !== inside.end || opening.end === closing.start)
      throw new Fault(
        'dsig-order',
        'The dSIG chunks do not enclose the whole image in nested pairs, so part of it is not signed (dSIG 7.1.3)',
      );
    pairs.unshift({ opening, closing });
    inside = { start: opening.end, end: closing.start };
  }
  return pairs;
}

/** The stream after its first eight bytes, cut at the edges of the header, the dSIG chunks and the trailer. */
export function spansOf({ header, signatures, trailer }: Layout): (Span | Chunk)[] {
  let position = header.end;
  return [
    header,
    ...[...signatures, trailer].flatMap((chunk) => {
      const gap = { start: position, end: chunk.start };
      position = chunk.end;
      return [gap, chunk];
    }),
  ];
}

export function isSignatureChunk(span: Span | Chunk): span is Chunk {
  return 'type' in span && span.type === DSIG;
}

/** A digest takes the header, all between its pair, and the trailer (dSIG 7.1.3). */
export function covers({ opening, closing }: Pair, span: Span, { header, trailer }: Layout): boolean {
  return span === header || span === trailer || (span.start >= opening.end && span.end <= closing.start);
}
