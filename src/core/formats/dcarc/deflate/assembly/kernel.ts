// The inner loop of quick.ts, in AssemblyScript: as WebAssembly it takes half the time. The build compiles it.

const HASH_BITS = 15;
const HASHED_BYTES = 8;
const HASH_FACTOR = (u64(0x9e3779b9) << 32) | 0x7f4a7c15;
const WINDOW_SIZE = 32 << 10;
/** One less than Deflate allows, which spares the special code of the longest. */
const LONGEST_MATCH = 257;
/** The tables' places: 256 literals, 256 match lengths from 3 on, and the distance symbols. */
const FIRST_LENGTH = 256;
const FIRST_DISTANCE = 512;
const TABLE_SIZE = 4 * 544;

// Where things lie in memory. No byte of input takes more than 15 bits of output.
export const CAPACITY = 1 << 20;
export const WORDS = 0;
export const COUNTS = WORDS + TABLE_SIZE;
const LAST_SEEN = COUNTS + TABLE_SIZE;
export const INPUT = LAST_SEEN + (4 << HASH_BITS);
export const OUTPUT = INPUT + CAPACITY + LONGEST_MATCH + HASHED_BYTES;

let outputEnd = OUTPUT;
/** The bits of the byte at `outputEnd`, and how many there are. */
let held: u64 = 0;
let heldCount = 0;

export function forgetInput(): void {
  // Place 0 lies more than a window before the input.
  memory.fill(LAST_SEEN, 0, 4 << HASH_BITS);
}

/** Fills up the last byte, and starts the output anew. Gives the size that it had. */
export function endOutput(): i32 {
  write(0, -heldCount & 7);
  const size = outputEnd - OUTPUT;
  outputEnd = OUTPUT;
  return size;
}

export function write(bits: u32, count: i32): void {
  held |= u64(bits) << heldCount;
  heldCount += count;
  // Storing eight bytes each time is quicker than asking whether one is full.
  store<u64>(outputEnd, held);
  outputEnd += heldCount >> 3;
  held >>= heldCount & ~7;
  heldCount &= 7;
}

/** Writes and counts the word at a place of the table, which holds its bits above five for their number. */
function writeWord(place: i32): void {
  const word = load<u32>(4 * place, WORDS);
  store<u32>(4 * place, load<u32>(4 * place, COUNTS) + 1, COUNTS);
  write(word >> 5, word & 31);
}

/**
 * Encodes the input from `start` to `end` and the rest of a match, and gives the place reached. It tries one
 * match at each place: where the same eight bytes were last seen. Long tags between figures suit that.
 */
export function writeData(start: i32, end: i32, size: i32): i32 {
  const inputEnd = INPUT + size;
  const lastStart = min(INPUT + end, inputEnd - HASHED_BYTES);
  let written = INPUT + start;
  for (let position = written; position < lastStart;) {
    const bytes = load<u64>(position);
    const slot = 4 * i32((bytes * HASH_FACTOR) >> (64 - HASH_BITS));
    const distance = position - load<i32>(slot, LAST_SEEN);
    store<i32>(slot, position, LAST_SEEN);
    if (distance > WINDOW_SIZE || load<u32>(position - distance) != u32(bytes)) {
      position++;
      continue;
    }
    const matchEnd = min(endOfMatch(position, distance), inputEnd);
    // The match may have begun earlier.
    const earliest = max(max(written, INPUT + distance), matchEnd - LONGEST_MATCH);
    while (position > earliest && load<u8>(position - 1) == load<u8>(position - 1 - distance)) position--;
    while (written < position) writeWord(load<u8>(written++));
    writeMatch(matchEnd - position, distance);
    written = position = matchEnd;
  }
  while (written < INPUT + end) writeWord(load<u8>(written++));
  return written - INPUT;
}

function endOfMatch(start: i32, distance: i32): i32 {
  let end = start;
  for (; end + 8 <= start + LONGEST_MATCH; end += 8) {
    const unequal = load<u64>(end) ^ load<u64>(end - distance);
    if (unequal != 0) return end + (i32(ctz(unequal)) >> 3);
  }
  return end;
}

/** RFC 1951 section 3.2.5: a distance less 1 is a symbol for its highest bits, and then the rest. */
function writeMatch(length: i32, distance: i32): void {
  writeWord(FIRST_LENGTH + length - 3);
  const extraBits = 30 - clz((distance - 1) | 2);
  writeWord(FIRST_DISTANCE + 2 * extraBits + ((distance - 1) >> extraBits));
  write((distance - 1) & ((1 << extraBits) - 1), extraBits);
}
