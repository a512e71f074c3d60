// Guesses from small samples whether a block is worth compressing. A wrong guess costs time or size, never data.

/** How far back Deflate can refer. */
export const WINDOW_SIZE = 32 << 10;

const PROBE_SPACING = 64 << 10;
const PROBE_SIZE = 1 << 10;
/** A quarter more pairs of equal bytes than chance gives. Huffman codes save under 4% below that. */
const MAX_EQUAL_PAIRS = (1.25 * PROBE_SIZE * (PROBE_SIZE - 1)) / 2 / 256;
const REPEAT_SIZE = 16;

/** False where every probe looks like noise, as compressed and encrypted data does. */
export function mayShrink(block: Buffer): boolean {
  if (block.length < PROBE_SPACING) return true;
  for (let end = PROBE_SPACING; end <= block.length; end += PROBE_SPACING) {
    const start = end - PROBE_SIZE;
    if (hasUnevenBytes(block.subarray(start, end))) return true;
    const reachable = block.subarray(start - WINDOW_SIZE, start);
    if (reachable.includes(block.subarray(start, start + REPEAT_SIZE))) return true;
  }
  return false;
}

function hasUnevenBytes(probe: Buffer): boolean {
  const counts = new Uint16Array(256);
  let pairs = 0;
  // An iterator would be slow until the compiler has seen to it, which is for most of a file.
  for (let index = 0; index < probe.length; index++) {
    const byte = probe[index] ?? 0;
    const earlier = counts[byte] ?? 0;
    pairs += earlier;
    counts[byte] = earlier + 1;
  }
  return pairs > MAX_EQUAL_PAIRS;
}
