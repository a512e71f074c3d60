// The Huffman codes of one Deflate block (RFC 1951 sections 3.2.5 and 3.2.7).
import { huffmanCode, type Word } from './huffman.ts';
import type { Kernel } from './kernel.ts';

/** The kernel's tables have 256 literals, then 256 match lengths from 3 on, then the distance symbols. */
const LITERALS = 256;
const FIRST_DISTANCE = 512;
const END_OF_BLOCK = 256;
const LITERALS_AND_LENGTHS = 286;
const DISTANCES = 30;
const LONGEST_WORD = 15;
/** Everything must have a word. What was seen weighs so much more, so that little goes to what was not. */
const SEEN_WEIGHT = 8;
/** The order in which a header lists the lengths of its own code. */
const HEADER_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/**
 * Writes a block's header, and gives the kernel its words. They are made for what the block before held, so that
 * the data is read once. Gives the word that ends the block.
 */
export function startBlock(kernel: Kernel): Word {
  const { counts, words } = kernel;
  const weights = new Int32Array(LITERALS_AND_LENGTHS).fill(1);
  for (let place = 0; place < FIRST_DISTANCE; place++)
    add(weights, symbolAt(place), SEEN_WEIGHT * (counts[place] ?? 0));
  const symbols = huffmanCode(weights, LONGEST_WORD);
  const distanceCounts = counts.subarray(FIRST_DISTANCE, FIRST_DISTANCE + DISTANCES);
  const distances = huffmanCode(
    distanceCounts.map((count) => SEEN_WEIGHT * count + 1),
    LONGEST_WORD,
  );
  counts.fill(0);

  for (let place = 0; place < FIRST_DISTANCE; place++) {
    const { bits, length } = symbols(symbolAt(place));
    const extraBits = extraBitsAt(place);
    words[place] = packed(bits | ((place & ((1 << extraBits) - 1)) << length), length + extraBits);
  }
  const lengths = Array.from({ length: LITERALS_AND_LENGTHS }, (_, symbol) => symbols(symbol).length);
  for (let symbol = 0; symbol < DISTANCES; symbol++) {
    const { bits, length } = distances(symbol);
    words[FIRST_DISTANCE + symbol] = packed(bits, length);
    lengths.push(length);
  }
  writeHeader(kernel, lengths);
  return symbols(END_OF_BLOCK);
}

/** It leaves out the codes for runs of equal lengths. */
function writeHeader({ write }: Kernel, lengths: readonly number[]): void {
  const counts = new Int32Array(HEADER_ORDER.length);
  for (const length of lengths) add(counts, length, 1);
  const code = huffmanCode(counts, 7);
  // Not the last block, and with codes of its own.
  write(0b100, 3);
  write(LITERALS_AND_LENGTHS - 257, 5);
  write(DISTANCES - 1, 5);
  write(HEADER_ORDER.length - 4, 4);
  for (const symbol of HEADER_ORDER) write(code(symbol).length, 3);
  for (const { bits, length } of lengths.map(code)) write(bits, length);
}

/** A length less 3 is a symbol for its highest bits, and then the rest. */
function extraBitsAt(place: number): number {
  return place < LITERALS ? 0 : 29 - Math.clz32((place - LITERALS) | 4);
}

function symbolAt(place: number): number {
  const extraBits = extraBitsAt(place);
  return place < LITERALS ? place : END_OF_BLOCK + 1 + 4 * extraBits + ((place - LITERALS) >> extraBits);
}

function packed(bits: number, length: number): number {
  return (bits << 5) | length;
}

function add(counts: Int32Array, index: number, more: number): void {
  counts[index] = (counts[index] ?? 0) + more;
}
