// A Deflate encoder (RFC 1951) that takes half the time of zlib's lowest level, and does better on tables of figures.
// A fault here could not reach a signed file, which zlib inflates for the check before it is saved.
import { startBlock } from './block-code.ts';
import { WINDOW_SIZE } from './compressibility.ts';
import type { Kernel } from './kernel.ts';

/** Each gets Huffman codes of its own. */
const BLOCK_SIZE = 344 << 10;

/**
 * Blocks that are not the last of their stream, and end at a byte boundary. The bytes must fit the kernel's input.
 * Those before `start`, at most a window, are taken to be in the stream already.
 */
export function quickDeflate(kernel: Kernel, bytes: Buffer, start = 0): Buffer {
  kernel.input.set(bytes);
  kernel.counts.fill(0);
  kernel.forgetInput();
  // A rehearsal counts for the first block's codes.
  const rehearsed = start || Math.min(WINDOW_SIZE, bytes.length);
  kernel.writeData(0, rehearsed, rehearsed);
  kernel.endOutput();
  if (start === 0) kernel.forgetInput();

  for (let position = start; position < bytes.length;) {
    const end = startBlock(kernel);
    position = kernel.writeData(position, Math.min(position + BLOCK_SIZE, bytes.length), bytes.length);
    kernel.write(end.bits, end.length);
  }
  // An empty stored block.
  kernel.write(0, 3);
  const size = kernel.endOutput();
  const sizeWithEnd = size + 4;
  kernel.output.writeUInt32LE(0xffff0000, size);
  // As large as the input, since only that much is worth releasing.
  const result = Buffer.allocUnsafe(Math.max(sizeWithEnd, bytes.length));
  return result.subarray(0, kernel.output.copy(result, 0, 0, sizeWithEnd));
}
