import { unexpected } from '../values.ts';
import type { Place } from './properties.ts';
import type { Block } from './tables.ts';

/** Project's own numbers for its fields. */
export const FIELD = {
  name: 14,
  row: 23,
  milestone: 24,
  subprojectFile: 26,
  percent: 32,
  start: 35,
  finish: 36,
  uniqueId: 86,
  level: 249,
  oldLevel: 85,
  external: 232,
  order: 1145,
  active: 1279,
  manual: 1280,
  manualStart: 1283,
  manualFinish: 1284,
};

/** Reading past a block's end throws a RangeError, which counts as damage. */
export class Row {
  readonly #blocks: Block[];
  readonly #places: Map<number, Place>;

  constructor(blocks: Block[], places: Map<number, Place>) {
    this.#blocks = blocks;
    this.#places = places;
  }

  has(field: number): boolean {
    return this.#places.has(field);
  }

  /** Whether the row's data reaches as far as these fields. */
  holds(...fields: number[]): boolean {
    return fields.every((field) => this.value(field).length >= 4);
  }

  value(field: number): Buffer {
    const { block = -1, offset } = this.#places.get(field) ?? {};
    const data = this.#blocks[block]?.data;
    if (!data || offset === undefined)
      throw unexpected(`It does not say where field ${field} of a task is kept`);
    return data.subarray(offset);
  }

  flag(field: number): boolean | undefined {
    const { block = -1, bit } = this.#places.get(field) ?? {};
    const index = this.#blocks[block]?.index;
    return index && bit !== undefined
      ? ((index.readUInt8(8 + (bit >> 3)) >> (bit % 8)) & 1) === 1
      : undefined;
  }
}
