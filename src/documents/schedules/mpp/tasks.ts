import type { Task } from '../schedule.ts';
import { checkLevel, checkPercent, checkTaskCount, nameFrom, unexpected } from '../values.ts';
import { dayOf, type Place } from './properties.ts';
import { type Block, readFixed, readVariable, rowCount } from './tables.ts';

/** Project's own numbers for its fields. */
const FIELD = {
  name: 14, row: 23, milestone: 24, subprojectFile: 26, percent: 32, start: 35, finish: 36, uniqueId: 86,
  level: 249, oldLevel: 85, external: 232, order: 1145, active: 1279, manual: 1280, manualStart: 1283, manualFinish: 1284,
};
const ROW_SIZE = 47;
const SECOND_ROW_SIZES = [92, 93, 94, 95, 96];
const RESERVED_ROWS = 3;
const BLANK_LINE_SIZE = 16;
const DELETED = 2;
/** On blank lines and the reserved rows. */
const NO_TASK = 4;

interface Stored {
  task: Task;
  order: number;
  isMarkedNoTask: boolean;
}

/** `stream` gives a stream of the storage TBkndTask by its name. */
export function readTasks(stream: (name: string) => Buffer, places: Map<number, Place>): Task[] {
  const count = rowCount(stream('FixedMeta'), ROW_SIZE);
  checkTaskCount(count - RESERVED_ROWS - 1);
  const first = readFixed(stream('FixedMeta'), stream('FixedData'), ROW_SIZE);
  const second = readFixed(stream('Fixed2Meta'), stream('Fixed2Data'), secondRowSize(stream('Fixed2Meta'), count));
  const variable = readVariable(stream('VarMeta'), stream('Var2Data'), [FIELD.name, FIELD.subprojectFile]);

  const stored = new Map<number, Stored>();
  const deleted = new Set<number>();
  for (let number = RESERVED_ROWS; number < count; number++) {
    const block = first(number);
    const flags = block.index.readUInt16LE(0);
    // A deleted row keeps its unique id at the front, whatever the map says.
    if (flags & DELETED && block.data.length >= 4) deleted.add(block.data.readUInt32LE(0));
    if (flags & DELETED || block.data.length === BLANK_LINE_SIZE) continue;

    const row = new Row([block, second(number)], places);
    const uniqueId = row.value(FIELD.uniqueId).readUInt32LE();
    const isMarkedNoTask = (flags & NO_TASK) !== 0;
    // Unique id 0 is the project's own summary. A row with no name or other text is, if so marked, a blank line.
    if (uniqueId === 0 || (isMarkedNoTask && !variable.tasks.has(uniqueId))) continue;
    const task = taskOf(row, (field) => variable.text(field, uniqueId));
    const order = row.value(FIELD.order).readDoubleLE();
    stored.set(uniqueId, current(stored.get(uniqueId), { task, order, isMarkedNoTask }));
  }

  // Project leaves old copies of rows behind. Those of deleted tasks have lost their text, and give way to the
  // task that now has their row number.
  const takenRows = new Set([...stored].filter(([id]) => variable.tasks.has(id)).map(([, { task }]) => task.id));
  for (const [id, { task }] of stored)
    if (!variable.tasks.has(id) && (deleted.has(id) || takenRows.has(task.id) || !task.start)) stored.delete(id);
  return [...stored.values()].sort(inOutlineOrder).map(({ task }) => task);
}

/** Of two rows for one task, one that is marked as no task is stale. Otherwise there is no telling, unless they agree. */
function current(earlier: Stored | undefined, later: Stored): Stored {
  if (!earlier) return later;
  if (earlier.isMarkedNoTask !== later.isMarkedNoTask) return later.isMarkedNoTask ? earlier : later;
  if (JSON.stringify(earlier.task) === JSON.stringify(later.task)) return earlier;
  throw unexpected('It holds two versions of one task; saving it under a new name may help');
}

function inOutlineOrder(a: Stored, b: Stored): number {
  const difference = a.order - b.order || Number(a.task.id) - Number(b.task.id);
  if (difference === 0 || Number.isNaN(a.order - b.order)) throw unexpected('The order of its tasks is not clear');
  return difference;
}

function taskOf(row: Row, text: (field: number) => string | undefined): Task {
  const day = (field: number): string | null => dayOf(row.value(field));
  const isManual = row.flag(FIELD.manual);
  if (isManual === undefined) throw unexpected('It does not say which tasks are scheduled by hand');
  const [start, finish] = isManual ? [day(FIELD.manualStart), day(FIELD.manualFinish)] : [];
  const percent = row.value(FIELD.percent).readInt16LE();
  const remarks: [boolean | undefined, Task['remark']][] = [
    [row.flag(FIELD.active) === false, 'inactive'],
    [row.flag(FIELD.external), 'external'],
    [Boolean(text(FIELD.subprojectFile)), 'inserted project'],
    [isManual && !start && !finish, 'no dates set'],
  ];
  return {
    name: nameFrom(text(FIELD.name)),
    level: checkLevel(row.value(row.has(FIELD.level) ? FIELD.level : FIELD.oldLevel).readUInt16LE()),
    start: start ?? day(FIELD.start),
    finish: finish ?? day(FIELD.finish),
    percent: percent === -1 ? null : checkPercent(percent),
    id: String(row.value(FIELD.row).readUInt32LE()),
    isMilestone: row.flag(FIELD.milestone),
    remark: remarks.find(([applies]) => applies)?.[1],
  };
}

/** It grew from version to version, and the file does not state it. */
function secondRowSize(index: Buffer, count: number): number {
  const exact = SECOND_ROW_SIZES.find((size) => 16 + size * count === index.length);
  if (!exact) throw unexpected('Its two tables of tasks do not match');
  return exact;
}

/** Reading past a block's end throws a RangeError, which counts as damage. */
class Row {
  readonly #blocks: Block[];
  readonly #places: Map<number, Place>;

  constructor(blocks: Block[], places: Map<number, Place>) {
    this.#blocks = blocks;
    this.#places = places;
  }

  has(field: number): boolean {
    return this.#places.has(field);
  }

  value(field: number): Buffer {
    const { block = -1, offset } = this.#places.get(field) ?? {};
    const data = this.#blocks[block]?.data;
    if (!data || offset === undefined) throw unexpected(`It does not say where field ${field} of a task is kept`);
    return data.subarray(offset);
  }

  flag(field: number): boolean | undefined {
    const { block = -1, bit } = this.#places.get(field) ?? {};
    const index = this.#blocks[block]?.index;
    return index && bit !== undefined ? ((index.readUInt8(8 + (bit >> 3)) >> bit % 8) & 1) === 1 : undefined;
  }
}
