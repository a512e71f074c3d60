// The streams under TBkndTask: two tables of fixed rows, and one of values of any length. Each has its index.
import { damaged } from '../../common/refusal.ts';
import { unexpected } from '../values.ts';

const MAGIC = 0xfadfadba;
const HEADER_SIZE = 16;
const VARIABLE_HEADER_SIZE = 24;
const VARIABLE_ROW_SIZE = 12;
/** Project allows 255 characters. More than a name may have is read, so that it is refused and not cut. */
const MAX_TEXT_BYTES = 4096;

export interface Block {
  /** Flags at 0, the data's offset at 4, and from 8 a bit for each field. */
  index: Buffer;
  data: Buffer;
}

export function rowCount(index: Buffer, rowSize: number): number {
  return Math.floor((index.length - HEADER_SIZE) / rowSize);
}

/** A row's data runs up to that of the next, wherever in the index that one stands. */
export function readFixed(index: Buffer, data: Buffer, rowSize: number): (row: number) => Block {
  checkMagic(index);
  const rowAt = (row: number): Buffer =>
    index.subarray(HEADER_SIZE + row * rowSize, HEADER_SIZE + (row + 1) * rowSize);
  const offsets = Uint32Array.from({ length: rowCount(index, rowSize) }, (_, row) =>
    rowAt(row).readUInt32LE(4),
  ).sort();
  const ends = new Map(Array.from(offsets, (offset, at) => [offset, offsets[at + 1] ?? data.length]));
  return (row) => {
    const offset = rowAt(row).readUInt32LE(4);
    return { index: rowAt(row), data: data.subarray(offset, ends.get(offset)) };
  };
}

/** The text of some fields, by field and then by the task's unique id; and which tasks have any value at all. */
export function readVariable(
  index: Buffer,
  data: Buffer,
  fields: number[],
): { text: (field: number, task: number) => string | undefined; tasks: Set<number> } {
  checkMagic(index);
  const offsets = new Map(fields.map((field) => [field, new Map<number, number>()]));
  const tasks = new Set<number>();
  const end = VARIABLE_HEADER_SIZE + index.readUInt32LE(8) * VARIABLE_ROW_SIZE;
  for (let at = VARIABLE_HEADER_SIZE; at < end; at += VARIABLE_ROW_SIZE) {
    const task = index.readUInt32LE(at);
    tasks.add(task);
    offsets.get(index.readUInt16LE(at + 8))?.set(task, index.readUInt32LE(at + 4));
  }
  return {
    tasks,
    text(field, task) {
      const offset = offsets.get(field)?.get(task);
      if (offset === undefined) return undefined;
      const stop = offset + 4 + data.readUInt32LE(offset);
      if (stop > data.length) throw damaged();
      return data.toString('utf16le', offset + 4, Math.min(stop, offset + MAX_TEXT_BYTES)).split('\0', 1)[0];
    },
  };
}

function checkMagic(index: Buffer): void {
  if (index.readUInt32LE(0) !== MAGIC)
    throw unexpected('Its tasks are stored in a way that is not known here');
}
