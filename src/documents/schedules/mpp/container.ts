// The compound file (MS-CFB) round a project. cfb reads it, but follows every chain and link that it is given, round
// in circles too, until memory runs out. So they are walked here first.
import CFB from 'cfb';
import { damaged } from '../../common/refusal.ts';
import { unexpected } from '../values.ts';

const CFB_STREAM: number = 2;
const HEADER_FAT_SECTORS = 109;
const ENTRY_SIZE = 128;
const LINK_OFFSETS = [68, 72, 76];
const MAX_ENTRIES = 8192;
const MAX_LINK_DEPTH = 128;
/** cfb copies the rest of a chain again wherever that jumps back. */
const MAX_EXTRA_COPIED_BYTES = 256 << 20;

/** The streams by their paths. Unused entries are blanked in `bytes`, which must be the caller's own copy. */
export function streamsOf(bytes: Buffer): Map<string, Buffer> {
  checkStructure(bytes);
  const { FullPaths: paths, FileIndex: entries } = CFB.parse(bytes);
  const streams = new Map<string, Buffer>();
  entries.forEach(({ type, size, content }, index) => {
    if (type !== CFB_STREAM) return;
    const path = paths[index]?.replace(/^[^/]*\//, '') ?? '';
    const stream = Buffer.isBuffer(content) ? content : Buffer.alloc(0);
    if (stream.length !== size || streams.has(path)) throw damaged();
    streams.set(path, stream);
  });
  return streams;
}

function checkStructure(bytes: Buffer): void {
  const size = bytes.readUInt16LE(26) === 4 ? 4096 : 512;
  const count = Math.ceil(bytes.length / size) - 1;
  const sector = (number: number): Buffer => bytes.subarray((number + 1) * size, (number + 2) * size);
  const numbersIn = (part: Buffer): number[] =>
    Array.from({ length: part.length >> 2 }, (_, at) => part.readInt32LE(at * 4));

  const fatSectors = numbersIn(bytes.subarray(76, 76 + 4 * HEADER_FAT_SECTORS));
  for (let next = bytes.readInt32LE(68); next >= 0;) {
    if (next >= count || fatSectors.length > count + HEADER_FAT_SECTORS) throw damaged();
    fatSectors.push(...numbersIn(sector(next)));
    next = fatSectors.pop() ?? -1;
  }
  const listed = fatSectors.slice(0, Math.ceil((count * 4) / size));
  const used = listed.filter((number) => number >= 0);
  if (used.some((number, at) => number >= count || number !== listed[at])) throw damaged();
  const fat = used.flatMap((number) => numbersIn(sector(number)));

  let budget = count + MAX_EXTRA_COPIED_BYTES / size;
  function chain(start: number): number[] {
    const sectors: number[] = [];
    for (let at = start; at >= 0; at = fat[at] ?? -1) {
      if (at >= count || sectors.push(at) > count) throw damaged();
      if (--budget < 0)
        throw unexpected('It is stored in too many pieces; saving it under a new name may help');
    }
    return sectors;
  }

  const first = bytes.readInt32LE(48);
  const directory = chain(first).map(sector);
  const [starts, copied] = [new Set<number>(), new Set<number>()];
  for (let step = 0; step < count; step++) {
    const start = (first + step) % count;
    if (copied.has(start)) continue;
    starts.add(start);
    for (const number of chain(start)) copied.add(number);
  }
  if (directory.length * size > MAX_ENTRIES * ENTRY_SIZE) throw unexpected('It has too many parts');
  const entries = directory.flatMap((part) =>
    Array.from({ length: size / ENTRY_SIZE }, (_, at) =>
      part.subarray(at * ENTRY_SIZE, (at + 1) * ENTRY_SIZE),
    ),
  );
  for (const entry of keepLinked(entries)) {
    const start = entry.readInt32LE(116);
    if (entry.readInt32LE(120) >= 4096 && !starts.has(start)) chain(start);
  }
}

/** The entries must form a tree. Those outside it are what Project has deleted, and cfb would list them. */
function keepLinked(entries: Buffer[]): Set<Buffer> {
  const linked = new Set<Buffer>();
  function follow(index: number, depth: number): void {
    if (index === -1) return;
    const entry = entries[index];
    if (!entry || linked.has(entry) || depth > MAX_LINK_DEPTH) throw damaged();
    linked.add(entry);
    for (const offset of LINK_OFFSETS) follow(entry.readInt32LE(offset), depth + 1);
  }
  follow(0, 0);
  for (const entry of entries) if (!linked.has(entry)) entry.fill(0).fill(0xff, 68, 80);
  return linked;
}
