import { damaged } from '../../common/refusal.ts';
import type { Task } from '../schedule.ts';
import { checkLevel, checkPercent, checkTaskCount, nameFrom, unexpected } from '../values.ts';
import { dayOf, type Place } from './properties.ts';
import { FIELD, Row } from './row.ts';
import { readFixed, readVariable, rowCount } from './tables.ts';

const ROW_SIZE = 47;
const SECOND_ROW_SIZES = [92, 93, 94, 95, 96];
const RESERVED_ROWS = 3;
const BLANK_LINE_SIZE = 16;
const PROJECT_SUMMARY = 0;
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
  const second = readFixed(
    stream('Fixed2Meta'),
    stream('Fixed2Data'),
    secondRowSize(stream('Fixed2Meta'), count),
  );
  const variable = readVariable(stream('VarMeta'), stream('Var2Data'), [FIELD.name, FIELD.subprojectFile]);

  const stored = new Map<number, Stored>();
  const deleted = new Set<number>();
  let [summaries, fragments] = [0, 0];
  for (let number = RESERVED_ROWS; number < count; number++) {
    const block = first(number);
    const flags = block.index.readUInt16LE(0);
    const row = new Row([block, second(number)], places);
    const uniqueId = row.holds(FIELD.uniqueId) ? row.value(FIELD.uniqueId).readUInt32LE() : -1;
    const isMarkedNoTask = (flags & NO_TASK) !== 0;
    if (flags & DELETED || block.data.length === BLANK_LINE_SIZE) deleted.add(uniqueId);
    else if (!row.holds(FIELD.start, FIELD.finish, FIELD.percent)) fragments++;
    else if (uniqueId === PROJECT_SUMMARY) summaries++;
    else if (!isMarkedNoTask || variable.tasks.has(uniqueId)) {
      const task = taskOf(row, (field) => variable.text(field, uniqueId));
      const order = row.value(FIELD.order).readDoubleLE();
      stored.set(uniqueId, current(stored.get(uniqueId), { task, order, isMarkedNoTask }));
    }
  }
  // Odd rows are passed over only if every task is there without them.
  const isLost = (id: number): boolean => id !== PROJECT_SUMMARY && !stored.has(id) && !deleted.has(id);
  if ((fragments > 0 || summaries !== 1) && [...variable.tasks].some(isLost)) throw damaged();

  // Project leaves old copies of rows behind. Those of deleted tasks have lost their name, and give way to the
  // task that now has their row number.
  const takenRows = new Set([...stored.values()].flatMap(({ task }) => (task.name ? [task.id] : [])));
  for (const [id, { task }] of stored)
    if (!task.name && (deleted.has(id) || takenRows.has(task.id) || !task.start)) stored.delete(id);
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
  if (difference === 0 || Number.isNaN(a.order - b.order))
    throw unexpected('The order of its tasks is not clear');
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
