import { quote } from '../../core/base/text.ts';
import type { Row } from '../datasets/row.ts';
import type { Warnings } from '../datasets/warnings.ts';
import type { Task } from './schedule.ts';
import { checkLevel, checkPercent, checkTaskCount, nameFrom, unexpected } from './values.ts';

/** Above 1 by more than a rounding error. */
const MAX_FRACTION = 1.00001;

/** Joins the three tables that make a dataset's tasks, which must come in the order of these methods. */
export class DatasetTasks {
  readonly #warnings: Warnings;
  readonly #all: Task[] = [];
  readonly #byId = new Map<string | undefined, Task>();
  readonly #dated = new Set<Task>();
  readonly #placed = new Set<Task>();
  /** The last task placed, and those above it. */
  readonly #ancestors: Task[] = [];
  #hasFinishedAtOne = false;

  constructor(warnings: Warnings) {
    this.#warnings = warnings;
  }

  add(row: Row): void {
    const task: Task = {
      name: nameFrom(row.text('Name')),
      level: 1,
      start: null,
      finish: null,
      percent: null,
      id: nameFrom(row.text('ID')),
      isMilestone: row.id('TaskTypeID') === 'MILESTONE',
    };
    checkTaskCount(this.#all.push(task));
    const id = row.id('ID');
    if (id !== undefined && !this.#byId.has(id)) this.#byId.set(id, task);
  }

  addDates(row: Row): void {
    const task = this.#byId.get(row.id('TaskID'));
    if (!task) return;
    const day = (end: string): string | null =>
      row.date(`Current${end}Date`) ?? row.date(`Actual${end}Date`) ?? null;
    const percent = row.number('CalculatedPercentComplete') ?? row.number('PhysicalPercentComplete') ?? null;
    this.#hasFinishedAtOne ||= percent === 1 && row.text('ActualFinishDate') !== undefined;
    // Where a repeated record differs, nothing says which is right.
    const agreed = <Value>(old: Value | null, value: Value | null): Value | null =>
      this.#dated.has(task) && old !== value ? null : value;
    task.start = agreed(task.start, day('Start'));
    task.finish = agreed(task.finish, day('Finish'));
    task.percent = agreed(task.percent, percent);
    this.#dated.add(task);
  }

  place(row: Row): void {
    const task = this.#byId.get(row.id('TaskID'));
    if (!task || this.#placed.has(task)) return;
    const parent = this.#byId.get(row.id('ParentTaskID'));
    task.level = checkLevel(row.number('Level') ?? (parent?.level ?? 0) + 1);
    while ((this.#ancestors.at(-1)?.level ?? 0) >= task.level) this.#ancestors.pop();
    const above = this.#ancestors.at(-1);
    const warn = (fault: string): void => {
      this.#warnings.add(
        'outline-broken',
        row.table,
        `In ${row.table}, task ${quote(task.id ?? '')} ${fault}.`,
      );
    };
    if (task.level > (above?.level ?? 0) + 1) warn(`skips to level ${task.level}`);
    else if (parent && parent !== above) warn(`does not stand under its parent ${quote(parent.id ?? '')}`);
    this.#ancestors.push(task);
    this.#placed.add(task);
  }

  finish(): { placed: Task[]; others: Task[] } {
    const scale = this.#percentScale();
    for (const task of this.#dated)
      if (task.percent !== null) task.percent = checkPercent(task.percent * scale);
    return { placed: [...this.#placed], others: this.#all.filter((task) => !this.#placed.has(task)) };
  }

  /** Percents should be fractions, but one exporter writes 0 to 100. One slip must not shrink all the others. */
  #percentScale(): number {
    const begun = this.#all.map(({ percent }) => percent ?? 0).filter((percent) => percent > 0);
    const large = begun.filter((percent) => percent > MAX_FRACTION).length;
    if (large === 0) return 100;
    if (this.#hasFinishedAtOne || large * 2 <= begun.length)
      throw unexpected('TaskScheduleData gives some percents from 0 to 1, and others above 1');
    const message =
      'TaskScheduleData gives percents from 0 to 100, and is read so. They should be fractions, from 0 to 1.';
    this.#warnings.add('dataset-layout', 'TaskScheduleData', message);
    return 1;
  }
}
