// Opens a schedule of 50,000 tasks, and one of a tenth of that, in the real window and in each format.
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import {
  element,
  primaveraProject,
  primaveraXml,
  programOf,
  projectXml,
  SCHEDULE_WRITERS,
  xerOf,
  xerTables,
} from '../test/support/schedules.ts';
import type { Measure } from './support/measure.ts';
import { openInWindow } from './support/open-in-window.ts';
import { printBar, printMachine, printTimes } from './support/table.ts';

const TASKS = 50_000;
const MAX_SECONDS = 3;
const MAX_MEGABYTES = 400;

/** Fields that are not read, as many as the real programs write for a task. */
const unread = (count: number): Record<string, string> =>
  Object.fromEntries(
    Array.from({ length: count }, (_, at) => [`OtherField${at}`, at % 5 ? '0' : '2027-01-04T08:00:00']),
  );
const UNREAD_XML = element('x', unread(70)).replace(/<\/?x>/g, '');
const WRITERS: Record<string, (tasks: object[]) => Buffer | string> = {
  ...SCHEDULE_WRITERS,
  'plan.xer': (tasks) => xerOf(xerTables(tasks, unread(50))),
  'primavera.xml': (tasks) => primaveraXml(primaveraProject(tasks, UNREAD_XML)),
  'project.xml': (tasks) => projectXml(tasks, UNREAD_XML),
};

const folder = mkdtempSync(path.join(tmpdir(), 'sealbench-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

printMachine();
for (const [name, write] of Object.entries(WRITERS)) {
  const file = path.join(folder, name);
  function measure(count: number): Promise<Measure> {
    writeFileSync(file, write(programOf(count)));
    return openInWindow(file, folder, async (page) => {
      await page.waitForFunction(() => document.querySelector('table[aria-label="Tasks"] tbody tr'));
      await page.getByText(`${count.toLocaleString('en-US')} tasks`).waitFor();
    });
  }
  const [usual, large] = [await measure(TASKS / 10), await measure(TASKS)];
  printTimes(
    `${name}, ${(statSync(file).size / 1e6).toFixed(0)} MB: its page`,
    large.seconds,
    MAX_SECONDS,
    1,
  );
  printBar('  its largest process', '', large.megabytes, MAX_MEGABYTES, 'MB');
  printTimes('  against a tenth of the tasks', large.seconds, usual.seconds, 10);
}
process.exit();
