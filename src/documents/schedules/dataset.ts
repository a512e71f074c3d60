// The IPMDAR Schedule Performance Dataset.
import type { Archive } from '../common/archive.ts';
import { Dataset, type TableRules } from '../datasets/dataset.ts';
import type { DocumentFinding } from '../common/findings.ts';
import { inDigits } from '../common/limits.ts';
import { damaged } from '../common/refusal.ts';
import { SCHEDULE_TABLES } from './dataset-tables.ts';
import { DatasetTasks } from './dataset-tasks.ts';
import type { Schedule } from './schedule.ts';
import { nameFrom, NOT_SHOWN, unexpected } from './values.ts';

const LEFT_OUT = `${NOT_SHOWN} The dates are the current ones, and the percent is the calculated one where there is one.`;

export async function readScheduleDataset(
  archive: Archive | undefined,
): Promise<{ summary: Schedule; findings: DocumentFinding[] }> {
  const dataset = await Dataset.open(archive, 'SCHEDULE');
  if (!dataset) throw damaged();
  if (!dataset.has('Tasks')) throw unexpected('The table Tasks is missing');
  const summary: Schedule = { kind: 'schedule', statusDate: null, tasks: [], leftOut: LEFT_OUT };
  const tasks = new DatasetTasks(dataset.warnings);
  const visitors: Record<string, TableRules['visit']> = {
    DatasetMetadata(row) {
      summary.name = nameFrom(row.text('ProgramName') ?? row.text('ContractName'));
      summary.marking = nameFrom(row.text('SecurityMarking'));
    },
    ProjectScheduleData: (row) => (summary.statusDate = row.date('StatusDate') ?? null),
    Tasks: tasks.add.bind(tasks),
    TaskScheduleData: tasks.addDates.bind(tasks),
    TaskOutlineStructure: tasks.place.bind(tasks),
  };
  await dataset.read(
    Object.fromEntries(
      Object.entries(SCHEDULE_TABLES).map(([table, rules]) => [table, { ...rules, visit: visitors[table] }]),
    ),
  );
  const { placed, others } = tasks.finish();
  summary.tasks = placed.concat(others);
  if (placed.length > 0 && others.length > 0)
    summary.leftOut += ` Tasks that have no place in the outline (${inDigits(others.length)}) stand last.`;
  return { summary, findings: dataset.warnings.list() };
}
