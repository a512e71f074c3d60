// Primavera P6's own export.
import { quote } from '../../core/base/text.ts';
import type { Candidate } from '../common/reading.ts';
import type { Source } from '../common/source.ts';
import {
  type Activity,
  datesOf,
  outlineOf,
  primaveraSchedule,
  type Project,
  type WbsElement,
} from './primavera.ts';
import type { Schedule } from './schedule.ts';
import { headOf } from './stream-text.ts';
import { checkPercent, checkTaskCount, dayFrom, nameFrom, numberFrom, unexpected } from './values.ts';
import { readXerTables, type XerRow, type XerTable } from './xer-tables.ts';

/** As in Primavera's Start and Finish columns: actual, else as scheduled, else as planned. */
const STARTS = ['act_start_date', 'restart_date', 'early_start_date', 'target_start_date'];
const FINISHES = ['act_end_date', 'reend_date', 'early_end_date', 'target_end_date'];
const MILESTONES = new Map<string | undefined, 'start' | 'finish'>([
  ['TT_Mile', 'start'],
  ['TT_FinMile', 'finish'],
]);

type InProject<Row> = Row & { project?: string };

export async function isXer({ source }: Candidate): Promise<boolean> {
  return /^\s*ERMHDR\t/.test(await headOf(source));
}

export async function readXer(source: Source): Promise<Schedule> {
  const projects = new Map<string | undefined, Project>();
  const others = new Set<string | undefined>();
  const elements: InProject<WbsElement>[] = [];
  const activities: InProject<Activity>[] = [];
  const seen = new Set<string | undefined>();
  const table = (required: string[], visit: XerTable['visit']): XerTable => ({
    required,
    visit(row) {
      visit(row);
      checkTaskCount(projects.size + others.size + elements.length + activities.length - 1);
    },
  });

  function addProject(row: XerRow): void {
    // The file also carries stubs of the projects that it has links to.
    if (row('export_flag') === 'N') others.add(row('proj_id'));
    else
      projects.set(row('proj_id'), {
        name: textIn(row, 'proj_short_name'),
        statusDate: dayFrom(row('last_recalc_date')),
      });
  }
  function addActivity(row: XerRow): void {
    if (seen.size === seen.add(row('task_id')).size) throw unexpected('Two activities have one id');
    activities.push(activityOf(row));
  }
  await readXerTables(
    source,
    new Map([
      ['PROJECT', table(['proj_id'], addProject)],
      ['PROJWBS', table(['wbs_id', 'wbs_name'], (row) => elements.push(elementOf(row)))],
      ['TASK', table(['task_id', 'task_name'], addActivity)],
    ]),
  );

  const isShown = ({ project }: InProject<object>): boolean => !others.has(project);
  const shown = elements.filter(isShown);
  // A project's top element points into the enterprise's structure, which is not exported.
  const keys = new Set<string | undefined>(shown.map(({ key }) => key));
  for (const element of shown) if (!keys.has(element.parent)) element.parent = undefined;
  if (elements.length === 0) for (const activity of activities) activity.parent = undefined;
  const tasks = outlineOf(shown, activities.filter(isShown));
  if (tasks.length === 0) throw unexpected('It holds no activities');
  return primaveraSchedule([...projects.values()], tasks, others.size);
}

function elementOf(row: XerRow): InProject<WbsElement> {
  return {
    project: row('proj_id'),
    key: row('wbs_id') ?? '',
    parent: row('parent_wbs_id'),
    sequence: numberFrom(row('seq_num')) ?? 0,
    name: textIn(row, 'wbs_name'),
    id: textIn(row, 'wbs_short_name'),
  };
}

function activityOf(row: XerRow): InProject<Activity> {
  const first = (fields: string[]): string | null => dayFrom(fields.map(row).find(Boolean));
  return {
    project: row('proj_id'),
    parent: row('wbs_id'),
    task: {
      name: textIn(row, 'task_name'),
      ...datesOf(first(STARTS), first(FINISHES), MILESTONES.get(row('task_type'))),
      percent: percentOf(row),
      id: textIn(row, 'task_code'),
    },
  };
}

/** Only the physical percent is stored. The other two are worked out as Primavera does. */
function percentOf(row: XerRow): number | null {
  const amount = (field: string): number => numberFrom(row(field)) ?? 0;
  const share = (done: number, all: number): number =>
    all > 0 ? checkPercent(Math.max(0, (100 * done) / all)) : 0;
  if (row('status_code') === 'TK_Complete') return 100;
  const kind = row('complete_pct_type');
  switch (kind) {
    case 'CP_Phys':
      return checkPercent(amount('phys_complete_pct'));
    case 'CP_Drtn': {
      const [planned, remaining] = [amount('target_drtn_hr_cnt'), numberFrom(row('remain_drtn_hr_cnt'))];
      return remaining === undefined ? null : share(planned - remaining, planned);
    }
    case 'CP_Units': {
      const actual = amount('act_work_qty') + amount('act_equip_qty');
      return share(actual, actual + amount('remain_work_qty') + amount('remain_equip_qty'));
    }
    case undefined:
      return null;
    default:
      throw unexpected(`An activity's percent is of the unknown kind ${quote(kind)}`);
  }
}

/** Primavera doubles quotation marks, and writes a line break as two DEL characters. */
function textIn(row: XerRow, field: string): string {
  return nameFrom(row(field)?.replaceAll('""', '"').replaceAll('\x7f\x7f', ' '));
}
