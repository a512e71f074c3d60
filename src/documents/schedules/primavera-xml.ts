// Primavera P6's XML, also known as PMXML.
import type { Candidate } from '../common/reading.ts';
import type { Source } from '../common/source.ts';
import {
  type Activity,
  datesOf,
  outlineOf,
  primaveraSchedule,
  type Project,
  type WbsElement,
  widen,
} from './primavera.ts';
import type { Schedule, Task } from './schedule.ts';
import { headOf } from './stream-text.ts';
import { checkPercent, checkTaskCount, dayFrom, nameFrom, numberFrom, unexpected } from './values.ts';
import { type Fields, readRecords, rootOf, type Shape } from './xml-records.ts';

/** The first that an activity has counts. */
const STARTS = ['ActualStartDate', 'StartDate', 'RemainingEarlyStartDate', 'PlannedStartDate'];
const FINISHES = ['ActualFinishDate', 'FinishDate', 'RemainingEarlyFinishDate', 'PlannedFinishDate'];
const PERCENTS = ['', 'Duration', 'Physical', 'Units', 'Scope'].map((kind) => `${kind}PercentComplete`);
const ACTIVITY_FIELDS = [
  'Id',
  'Name',
  'Type',
  'WBSObjectId',
  'PercentCompleteType',
  ...STARTS,
  ...FINISHES,
  ...PERCENTS,
];
const MILESTONES = new Map<string | undefined, 'start' | 'finish'>([
  ['Start Milestone', 'start'],
  ['Finish Milestone', 'finish'],
]);

interface ProjectRows extends Project {
  id: string;
  elements: WbsElement[];
  activities: Activity[];
}

export async function isPrimaveraXml({ source }: Candidate): Promise<boolean> {
  return rootOf(await headOf(source)).name === 'APIBusinessObjects';
}

export async function readPrimaveraXml(source: Source): Promise<Schedule> {
  const projects: ProjectRows[] = [];
  let elements: WbsElement[] = [];
  let activities: Activity[] = [];
  let [rows, others] = [0, 0];
  const counting =
    (add: (fields: Fields) => void) =>
    (fields: Fields): void => {
      checkTaskCount(++rows);
      add(fields);
    };
  const project: Shape = {
    fields: ['Id', 'Name', 'DataDate', 'WBSObjectId', 'External'],
    children: {
      WBS: {
        fields: ['ObjectId', 'ParentObjectId', 'SequenceNumber', 'Code', 'Name'],
        visit: counting((fields) => elements.push(elementOf(fields))),
      },
      Activity: { fields: ACTIVITY_FIELDS, visit: counting((fields) => activities.push(activityOf(fields))) },
    },
    visit: counting(({ Id, Name, DataDate, WBSObjectId: top, External }) => {
      // The project itself is the top element, and has no WBS record.
      if (!elements.some(({ key }) => key === top))
        for (const row of [...elements, ...activities]) if (row.parent === top) row.parent = undefined;
      if (External === '1' || External === 'true') others++;
      else
        projects.push({
          id: nameFrom(Id),
          name: nameFrom(Name),
          statusDate: dayFrom(DataDate),
          elements,
          activities,
        });
      [elements, activities] = [[], []];
    }),
  };
  const stray: Shape = {
    visit() {
      throw unexpected('It has activities outside any project');
    },
  };
  await readRecords(source, {
    children: { Project: project, BaselineProject: { visit: () => others++ }, Activity: stray },
  });
  if (projects.length === 0) throw unexpected('It holds no project');
  const tasks = projects.flatMap((each) =>
    projects.length > 1 ? underHeading(each) : outlineOf(each.elements, each.activities),
  );
  return primaveraSchedule(projects, tasks, others);
}

function underHeading({ name, id, elements, activities }: ProjectRows): Task[] {
  const heading: Task = { name, level: 1, start: null, finish: null, percent: null, id };
  for (const { task } of activities) widen(heading, task);
  return [heading, ...outlineOf(elements, activities, 2)];
}

function elementOf({ ObjectId = '', ParentObjectId, SequenceNumber, Code, Name }: Fields): WbsElement {
  return {
    key: ObjectId,
    parent: ParentObjectId || undefined,
    sequence: numberFrom(SequenceNumber) ?? 0,
    name: nameFrom(Name),
    id: nameFrom(Code),
  };
}

function activityOf(fields: Fields): Activity {
  const first = (names: string[]): string | undefined => names.map((name) => fields[name]).find(Boolean);
  const fraction = numberFrom(
    first([`${fields.PercentCompleteType ?? ''}PercentComplete`, 'PercentComplete']),
  );
  return {
    parent: fields.WBSObjectId || undefined,
    task: {
      name: nameFrom(fields.Name),
      ...datesOf(dayFrom(first(STARTS)), dayFrom(first(FINISHES)), MILESTONES.get(fields.Type)),
      percent: fields.ActualFinishDate ? 100 : fraction === undefined ? null : checkPercent(fraction * 100),
      id: nameFrom(fields.Id),
    },
  };
}
