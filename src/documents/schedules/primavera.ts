// What Primavera's two formats share: activities hang from a WBS, whose elements store no dates or progress.
import type { Schedule, Task } from './schedule.ts';
import { checkLevel, NOT_SHOWN, unexpected } from './values.ts';

export interface WbsElement {
  key: string;
  /** Undefined at the top. */
  parent?: string;
  sequence: number;
  name: string;
  id: string;
}

export interface Activity {
  parent?: string;
  task: Omit<Task, 'level'>;
}

export interface Project {
  name: string;
  statusDate: string | null;
}

/** `others` counts the baselines and outside projects that the file also holds. */
export function primaveraSchedule(projects: Project[], tasks: Task[], others: number): Schedule {
  const statusDates = new Set(projects.map(({ statusDate }) => statusDate));
  const leftOut = [
    NOT_SHOWN,
    'A WBS element is given the span of its activities, and no percent, since the file stores neither.',
    others > 0 && `Baselines and outside projects in this file (${others}) are left out.`,
    statusDates.size > 1 && 'The projects have different status dates, so none is shown.',
  ];
  return {
    kind: 'schedule',
    name: projects.length > 1 ? `${projects.length} projects` : projects[0]?.name,
    statusDate: statusDates.size === 1 ? (projects[0]?.statusDate ?? null) : null,
    tasks,
    leftOut: leftOut.filter(Boolean).join(' '),
  };
}

/** In Primavera's usual order: under each element its activities by ID, then its own elements. */
export function outlineOf(elements: WbsElement[], activities: Activity[], topLevel = 1): Task[] {
  if (new Set(elements.map(({ key }) => key)).size < elements.length)
    throw unexpected('Two WBS elements have one id');
  const byId = (a: Activity, b: Activity): number => compare(a.task.id ?? '', b.task.id ?? '');
  const activitiesUnder = byParent(activities.sort(byId));
  const elementsUnder = byParent(elements.sort((a, b) => a.sequence - b.sequence));
  const tasks: Task[] = [];

  function add(parent: string | undefined, level: number, summary?: Task): void {
    for (const { task } of activitiesUnder.get(parent) ?? []) {
      tasks.push({ ...task, level: checkLevel(level) });
      widen(summary, task);
    }
    for (const { key, name, id } of elementsUnder.get(parent) ?? []) {
      const task: Task = { name, level: checkLevel(level), start: null, finish: null, percent: null, id };
      tasks.push(task);
      add(key, level + 1, task);
      widen(summary, task);
    }
  }
  add(undefined, topLevel);
  if (tasks.length < elements.length + activities.length)
    throw unexpected('Some of its rows have no place in its WBS');
  return tasks;
}

export function widen(summary: Task | undefined, { start, finish }: Pick<Task, 'start' | 'finish'>): void {
  if (!summary) return;
  if (start && (!summary.start || start < summary.start)) summary.start = start;
  if (finish && (!summary.finish || finish > summary.finish)) summary.finish = finish;
}

/** A milestone has one date. The other may be absent, or lie on the far side of a night or a weekend. */
export function datesOf(
  start: string | null,
  finish: string | null,
  milestone?: 'start' | 'finish',
): Pick<Task, 'start' | 'finish' | 'isMilestone'> {
  if (!milestone) return { start, finish };
  const day = milestone === 'start' ? (start ?? finish) : (finish ?? start);
  return { start: day, finish: day, isMilestone: true };
}

function byParent<Row extends { parent?: string }>(rows: Row[]): Map<string | undefined, Row[]> {
  const groups = new Map<string | undefined, Row[]>();
  for (const row of rows) if (!groups.get(row.parent)?.push(row)) groups.set(row.parent, [row]);
  return groups;
}

function compare(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}
