import { inDigits } from '../../documents/common/limits.ts';
import type { Schedule, Task } from '../../documents/schedules/schedule.ts';
import { print, printFields } from '../terminal.ts';
import type { SummaryPrinter } from './summary-printer.ts';

const MAX_INDENT = 20;

export const schedulePrinter: SummaryPrinter<Schedule> = {
  json: ({ statusDate, tasks, leftOut }) => ({
    statusDate,
    tasks: tasks.map(({ name, level, start, finish, percent, remark }) => ({
      name,
      level,
      start,
      finish,
      percent,
      remark,
    })),
    leftOut,
  }),
  print({ name, marking, statusDate, tasks, leftOut }) {
    if (marking) printFields([['Marking', marking]]);
    if (name) printFields([['Name', name]]);
    printFields([
      ['Status date', statusDate ?? 'None'],
      ['Tasks', inDigits(tasks.length)],
    ]);
    print('', columns('Start', 'Finish', 'Done', 'Task'));
    for (const task of tasks) print(lineOf(task));
    print('', `  ${leftOut}`);
  },
};

function lineOf({ name, level, start, finish, percent, remark }: Task): string {
  const indent = '  '.repeat(Math.min(level - 1, MAX_INDENT));
  return columns(
    start ?? '',
    finish ?? '',
    percent === null ? '' : `${percent}%`,
    `${indent}${name || '(no name)'}${remark ? ` (${remark})` : ''}`,
  );
}

function columns(start: string, finish: string, done: string, task: string): string {
  return `  ${start.padEnd(10)}  ${finish.padEnd(10)}  ${done.padStart(6)}  ${task}`;
}
