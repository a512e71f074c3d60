/** Its bits are in the order of writing. An unused symbol has none. */
export interface Word {
  bits: number;
  length: number;
}

/** A symbol shares a number with its weight, so that the runtime can sort them. */
const SYMBOL_BITS = 9;

/** A complete code for symbols that occur so often, each less than four million times. */
export function huffmanCode(counts: Int32Array, longest: number): (symbol: number) => Word {
  // Weighing the rare symbols more flattens the tree.
  for (let least = (counts.reduce((sum, count) => sum + count) >> (longest - 2)) + 1; ; least *= 2) {
    const lengths = depthsOf(counts, least);
    if (lengths.some((length) => length > longest)) continue;
    const bits = canonicalBits(lengths, longest);
    return (symbol) => ({ bits: bits[symbol] ?? 0, length: lengths[symbol] ?? 0 });
  }
}

function depthsOf(counts: Int32Array, least: number): Int32Array {
  // Some readers refuse a code of fewer than two words.
  const leaves = counts
    .map((count, symbol) => (count > 0 || symbol < 2 ? (Math.max(count, least) << SYMBOL_BITS) | symbol : 0))
    .filter((leaf) => leaf > 0)
    .sort();
  // The leaves, and then the inner nodes. Those come ever heavier too, so the lightest is first in one of the two.
  const weights = new Int32Array(2 * leaves.length - 1).fill(2 ** 31 - 1);
  weights.set(leaves.map((leaf) => leaf >> SYMBOL_BITS));
  const parents = new Int32Array(weights.length);
  for (let node = leaves.length, leaf = 0, inner = node; node < weights.length; node++) {
    let weight = 0;
    for (let taken = 0; taken < 2; taken++) {
      const child = leaf < leaves.length && (weights[leaf] ?? 0) <= (weights[inner] ?? 0) ? leaf++ : inner++;
      parents[child] = node;
      weight += weights[child] ?? 0;
    }
    weights[node] = weight;
  }

  const nodeDepths = new Int32Array(weights.length);
  for (let node = weights.length - 2; node >= 0; node--)
    nodeDepths[node] = (nodeDepths[parents[node] ?? 0] ?? 0) + 1;
  const depths = new Int32Array(counts.length);
  leaves.forEach((leaf, node) => (depths[leaf % (1 << SYMBOL_BITS)] = nodeDepths[node] ?? 0));
  return depths;
}

/** RFC 1951 section 3.2.2. Deflate fills a byte from its lowest bit, but writes a word from its highest. */
function canonicalBits(lengths: Int32Array, longest: number): Int32Array {
  const bits = new Int32Array(lengths.length);
  for (let length = 1, next = 0; length <= longest; length++, next *= 2) {
    for (let symbol = lengths.indexOf(length); symbol >= 0; symbol = lengths.indexOf(length, symbol + 1))
      bits[symbol] = reversed(next++, length);
  }
  return bits;
}

function reversed(bits: number, length: number): number {
  let result = 0;
  for (let bit = 0; bit < length; bit++) result = (result << 1) | ((bits >> bit) & 1);
  return result;
}
