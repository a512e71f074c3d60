// A project's "Props" streams, and the map in one of them that says where each field of a task is kept.
import { damaged } from '../../common/refusal.ts';
import { unexpected } from '../values.ts';

const MAP_ENTRY_SIZE = 28;
const NOT_FIXED = 0xffff;
const FLAG_CATEGORIES = [0x0b, 0x64];
const DAY_ZERO = Date.UTC(1983, 11, 31);
const TENTHS_OF_A_MINUTE_IN_A_DAY = 14_400;

/** A task is stored in two blocks. A value has an offset in its block, and a flag a bit in that block's index row. */
export interface Place {
  block: number;
  offset?: number;
  bit?: number;
}

/** A 16-byte header with the count at 12; then size, key, 4 bytes and data, padded to even. */
export function readProperties(stream: Buffer): Map<number, Buffer> {
  const properties = new Map<number, Buffer>();
  let at = 16;
  for (let count = stream.readUInt16LE(12); count > 0 && at < stream.length; count--) {
    const size = stream.readUInt32LE(at);
    if (at + 12 + size > stream.length) throw damaged();
    properties.set(stream.readUInt32LE(at + 4), stream.subarray(at + 12, at + 12 + size));
    at += 12 + size + (size % 2);
  }
  return properties;
}

/** An index row has one bit for each entry of its block, in the map's order. */
export function readFieldMap(map: Buffer): Map<number, Place> {
  const places = new Map<number, Place>();
  let [block, lastOffset, bit] = [0, 0, 0];
  for (let at = 0; at + MAP_ENTRY_SIZE <= map.length; at += MAP_ENTRY_SIZE, bit++) {
    const [offset, field] = [map.readUInt16LE(at + 4), map.readUInt16LE(at + 12)];
    if (FLAG_CATEGORIES.includes(map.readUInt16LE(at + 20))) places.set(field, { block, bit });
    else if (offset !== NOT_FIXED) {
      if (offset < lastOffset) [block, bit] = [block + 1, 0];
      lastOffset = offset;
      places.set(field, { block, offset });
    }
  }
  return places;
}

/** Tenths of a minute, then days. Project shows "NA" for the lowest and the highest day. */
export function dayOf(time: Buffer): string | null {
  const [tenths, days] = [time.readUInt16LE(0), time.readUInt16LE(2)];
  if (days <= 1 || days === 0xffff) return null;
  if (tenths > TENTHS_OF_A_MINUTE_IN_A_DAY && tenths !== 0xffff)
    throw unexpected('It holds a time that no day has');
  const whole = days + Number(tenths === TENTHS_OF_A_MINUTE_IN_A_DAY);
  return new Date(DAY_ZERO + whole * 86_400_000).toISOString().slice(0, 10);
}
