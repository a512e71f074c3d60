// A schedule as the window asks for it: a heading, and its rows a block at a time.
import { withoutCaseOrAccents } from '../../core/base/text.ts';
import type { Schedule, Task } from './schedule.ts';

const ROWS_PER_BLOCK = 40;

export interface TaskFilter {
  /** Words that a task's name or id must all hold. Where there are any, every level is searched. */
  search: string;
  /** The deepest level to show, or 0 for all. */
  depth: number;
}

export interface SchedulePage extends Omit<Schedule, 'tasks'> {
  tasks: number;
  levels: number;
  /** The first and the last day of any task. */
  span: { start: string; finish: string } | null;
  longestId: number;
  /** What the filter lets through: the tasks that match, and the rows for them and their summaries. */
  matches: number;
  rows: number;
  rowsPerBlock: number;
}

export interface TaskRow extends Task {
  isSummary: boolean;
}

export function pageOf(schedule: Schedule, filter: TaskFilter): SchedulePage {
  const { tasks, ...heading } = schedule;
  const { shown, matches } = select(tasks, filter);
  let [levels, longestId, start, finish] = [0, 0, '', ''];
  for (const task of tasks) {
    levels = Math.max(levels, task.level);
    longestId = Math.max(longestId, task.id?.length ?? 0);
    for (const day of [task.start, task.finish]) {
      if (day && (!start || day < start)) start = day;
      if (day && day > finish) finish = day;
    }
  }
  const span = start ? { start, finish } : null;
  return {
    ...heading,
    tasks: tasks.length,
    levels,
    span,
    longestId,
    matches,
    rows: shown.length,
    rowsPerBlock: ROWS_PER_BLOCK,
  };
}

export function rowsOf({ tasks }: Schedule, filter: TaskFilter, block: number): TaskRow[] {
  return select(tasks, filter)
    .shown.slice(block * ROWS_PER_BLOCK, (block + 1) * ROWS_PER_BLOCK)
    .flatMap((at) => {
      const task = tasks[at];
      return task ? { ...task, isSummary: (tasks[at + 1]?.level ?? 0) > task.level } : [];
    });
}

interface Selection {
  /** Places in the list of tasks. */
  shown: number[];
  matches: number;
}

/** Scrolling asks for the same selection again and again. */
const latest = new WeakMap<Task[], { key: string; selection: Selection }>();

function select(tasks: Task[], { search, depth }: TaskFilter): Selection {
  const key = `${depth} ${search}`;
  const kept = latest.get(tasks);
  if (kept?.key === key) return kept.selection;
  const words = withoutCaseOrAccents(search).split(/\s+/).filter(Boolean);
  const isMatch = ({ id = '', name, level }: Task): boolean => {
    if (words.length === 0) return depth === 0 || level <= depth;
    const text = withoutCaseOrAccents(`${id} ${name}`);
    return words.every((word) => text.includes(word));
  };
  // Backwards, since a summary is shown for the sake of what follows it.
  const selection: Selection = { shown: [], matches: 0 };
  let wantedAbove = 0;
  for (let at = tasks.length - 1, task; (task = tasks[at]); at--) {
    if (isMatch(task)) selection.matches++;
    else if (task.level >= wantedAbove) continue;
    selection.shown.push(at);
    wantedAbove = task.level;
  }
  selection.shown.reverse();
  latest.set(tasks, { key, selection });
  return selection;
}
