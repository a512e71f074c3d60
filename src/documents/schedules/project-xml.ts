// Microsoft Project's XML, also known as MSPDI.
import type { Candidate } from '../common/reading.ts';
import type { Source } from '../common/source.ts';
import type { Schedule, Task } from './schedule.ts';
import { headOf } from './stream-text.ts';
import {
  checkLevel,
  checkPercent,
  checkTaskCount,
  dayFrom,
  nameFrom,
  NOT_SHOWN,
  numberFrom,
} from './values.ts';
import { type Fields, readRecords, rootOf } from './xml-records.ts';

const TASK_FIELDS = [
  ...['UID', 'ID', 'Name', 'OutlineLevel', 'OutlineNumber', 'Start', 'Finish', 'PercentComplete'],
  ...['IsNull', 'Milestone', 'Active', 'ExternalTask', 'IsSubproject'],
];

export const PROJECT_LEFT_OUT = `${NOT_SHOWN} Nor are blank lines, or the tasks of inserted projects.`;

export async function isProjectXml({ source }: Candidate): Promise<boolean> {
  const { name, attributes } = rootOf(await headOf(source));
  return name === 'Project' && /["']https?:\/\/schemas\.microsoft\.com\/project\b/.test(attributes);
}

export async function readProjectXml(source: Source): Promise<Schedule> {
  const schedule: Schedule = { kind: 'schedule', statusDate: null, tasks: [], leftOut: PROJECT_LEFT_OUT };
  const visit = (fields: Fields): void => {
    const isProjectSummary =
      (fields.UID === '0' || fields.ID === '0') && (fields.OutlineLevel ?? '0') === '0';
    if (!isProjectSummary && !isTrue(fields.IsNull)) checkTaskCount(schedule.tasks.push(taskOf(fields)));
  };
  await readRecords(source, {
    fields: ['Title', 'StatusDate'],
    children: { Tasks: { children: { Task: { fields: TASK_FIELDS, visit } } } },
    visit({ Title, StatusDate }) {
      schedule.name = nameFrom(Title);
      schedule.statusDate = dayFrom(StatusDate);
    },
  });
  return schedule;
}

function taskOf(fields: Fields): Task {
  return {
    name: nameFrom(fields.Name),
    level: checkLevel(numberFrom(fields.OutlineLevel) ?? fields.OutlineNumber?.split('.').length ?? 1),
    start: dayFrom(fields.Start),
    finish: dayFrom(fields.Finish),
    percent: checkPercent(numberFrom(fields.PercentComplete) ?? 0),
    id: nameFrom(fields.ID),
    isMilestone: isTrue(fields.Milestone),
    remark: remarkOn(fields),
  };
}

function remarkOn({ Active, ExternalTask, IsSubproject }: Fields): Task['remark'] {
  if (Active && !isTrue(Active)) return 'inactive';
  if (isTrue(ExternalTask)) return 'external';
  return isTrue(IsSubproject) ? 'inserted project' : undefined;
}

function isTrue(text: string | undefined): boolean {
  return text === '1' || text === 'true';
}
