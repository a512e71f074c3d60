// One schedule in each of the formats that are text. A task is { name, level, start, finish, percent }.
import { mpp } from './mpp.ts';
import { zip } from './zip.ts';

export const STATUS_DATE = '2027-02-26';
const AREAS = ['Airframe', 'Propulsion', 'Avionics', 'Flight test', 'Training'];
const STEPS = ['Requirements', 'Preliminary design', 'Critical design', 'Build', 'Qualification'];

const dayAfter = (days) => new Date(Date.UTC(2026, 9, 5 + days)).toISOString().slice(0, 10);

/** Groups of a summary and five tasks. A summary spans its tasks. */
export function programOf(count) {
  return Array.from({ length: count }, (_, at) => {
    const [group, step] = [Math.floor(at / 6), (at % 6) - 1];
    const [area, from] = [`${AREAS[group % 5]} ${Math.floor(group / 5) + 1}`, (group % 20) * 21];
    const steps = Math.min(5, count - at - 1);
    if (step < 0)
      return {
        name: area,
        level: 1,
        start: dayAfter(from),
        finish: dayAfter(from + steps * 49 - 3),
        percent: 40,
      };
    const start = from + step * 49;
    const percent = Math.max(0, Math.min(100, Math.round(((144 - start) / 46) * 100)));
    return {
      name: `${STEPS[step]} of ${area}`,
      level: 2,
      start: dayAfter(start),
      finish: dayAfter(start + 46),
      percent,
    };
  });
}

/** With each task's number, its parent's, and whether it has tasks of its own. */
function linked(tasks) {
  const last = [];
  return tasks.map((task, at) => {
    last[task.level] = at + 1;
    return {
      ...task,
      id: at + 1,
      parent: last[task.level - 1],
      isSummary: tasks[at + 1]?.level > task.level,
    };
  });
}

const escaped = (value) => String(value).replaceAll('&', '&amp;').replaceAll('<', '&lt;');
export const element = (name, fields, more = '') =>
  `<${name}>${Object.entries(fields)
    .map(([field, value]) => (value === undefined ? '' : `<${field}>${escaped(value)}</${field}>`))
    .join('')}${more}</${name}>\r\n`;
const codeOf = (id) => `A${String(id).padStart(6, '0')}`;

/** `padding` stands in each task for the fields that are not read. */
export function projectXml(tasks, padding = '') {
  const rows = linked(tasks).map(({ id, name, level, start, finish, percent, fields }) =>
    element(
      'Task',
      {
        UID: id,
        ID: id,
        Name: name,
        OutlineLevel: level,
        Start: `${start}T08:00:00`,
        Finish: `${finish}T17:00:00`,
        PercentComplete: percent,
        ...fields,
      },
      padding,
    ),
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\r\n<Project xmlns="http://schemas.microsoft.com/project"><Title>Trainer aircraft</Title><StatusDate>${STATUS_DATE}T17:00:00</StatusDate><Tasks>${element('Task', { UID: 0, Name: 'All', OutlineLevel: 0 })}${rows.join('')}</Tasks></Project>`;
}

export function primaveraProject(tasks, padding = '') {
  const rows = linked(tasks).map(({ id, parent, isSummary, name, start, finish, percent, fields }) =>
    isSummary
      ? element('WBS', {
          Code: id,
          Name: name,
          ObjectId: id,
          ParentObjectId: parent ?? '',
          SequenceNumber: id,
        })
      : element(
          'Activity',
          {
            FinishDate: `${finish}T17:00:00`,
            Id: codeOf(id),
            Name: name,
            ObjectId: id,
            PercentCompleteType: 'Physical',
            PhysicalPercentComplete: percent / 100,
            StartDate: `${start}T08:00:00`,
            WBSObjectId: parent ?? '',
            ...fields,
          },
          padding,
        ),
  );
  return element(
    'Project',
    {
      DataDate: `${STATUS_DATE}T17:00:00`,
      Id: 'TA',
      Name: 'Trainer aircraft',
      ObjectId: 1,
      WBSCodeSeparator: '.',
    },
    rows.join(''),
  );
}

export const primaveraXml = (...projects) =>
  `<?xml version="1.0" encoding="UTF-8"?>\r\n<APIBusinessObjects xmlns="http://xmlns.oracle.com/Primavera/P6/V19.12/API/BusinessObjects">${projects.join('')}</APIBusinessObjects>`;

export function xerOf(tables) {
  const lines = Object.entries(tables).flatMap(([name, rows]) => {
    const fields = [...new Set(rows.flatMap(Object.keys))];
    const line = (mark, cells) => [mark, ...cells].join('\t');
    return rows.length === 0
      ? []
      : [
          line('%T', [name]),
          line('%F', fields),
          ...rows.map((row) =>
            line(
              '%R',
              fields.map((field) => row[field]),
            ),
          ),
        ];
  });
  return [
    'ERMHDR\t19.12\t2027-03-01\tProject\tadmin\tadmin\tdb\tProject Management\tUSD',
    ...lines,
    '%E',
    '',
  ].join('\r\n');
}

export function xerTables(tasks, padding = {}) {
  const rows = linked(tasks);
  return {
    PROJECT: [
      {
        proj_id: 1,
        proj_short_name: 'Trainer aircraft',
        last_recalc_date: `${STATUS_DATE} 17:00`,
        export_flag: 'Y',
      },
    ],
    PROJWBS: rows
      .filter(({ isSummary }) => isSummary)
      .map(({ id, parent, name }) => ({
        wbs_id: id,
        proj_id: 1,
        seq_num: id,
        wbs_short_name: id,
        wbs_name: name,
        parent_wbs_id: parent ?? 9_999_999,
      })),
    TASK: rows
      .filter(({ isSummary }) => !isSummary)
      .map(({ id, parent, name, start, finish, percent, fields }) => ({
        task_id: id,
        proj_id: 1,
        wbs_id: parent,
        phys_complete_pct: percent,
        complete_pct_type: 'CP_Phys',
        task_code: codeOf(id),
        task_name: name.replaceAll('"', '""'),
        target_start_date: `${start} 08:00`,
        target_end_date: `${finish} 17:00`,
        ...padding,
        ...fields,
      })),
  };
}

export function datasetTables(tasks) {
  const rows = linked(tasks);
  return {
    DatasetMetadata: {
      SecurityMarking: 'UNCLASSIFIED',
      ReportingPeriodEndDate: STATUS_DATE,
      ProgramName: 'Trainer aircraft',
    },
    ProjectScheduleData: { StatusDate: STATUS_DATE, DurationUnitsID: 'DAYS' },
    Calendars: [{ ID: 'C1', Name: 'Standard' }],
    Tasks: rows.map(({ id, name, isSummary, isMilestone }) => ({
      ID: `T${id}`,
      Name: name,
      TaskTypeID: isSummary ? 'SUMMARY' : isMilestone ? 'MILESTONE' : 'ACTIVITY',
    })),
    TaskScheduleData: rows.map(({ id, start, finish, percent }) => ({
      TaskID: `T${id}`,
      CalendarID: 'C1',
      CurrentDuration: 35,
      CurrentStartDate: start,
      CurrentFinishDate: finish,
      EarlyStartDate: start,
      EarlyFinishDate: finish,
      LateStartDate: '2030-01-01',
      LateFinishDate: '2030-02-01',
      FreeFloatDuration: 0,
      TotalFloatDuration: 0,
      OnCriticalPath: false,
      CalculatedPercentComplete: percent / 100,
      RemainingDuration: 0,
    })),
    TaskRelationships: rows.slice(1).map(({ id }) => ({
      PredecessorTaskID: `T${id - 1}`,
      SuccessorTaskID: `T${id}`,
      RelationshipTypeID: 'FINISH_TO_START',
    })),
    TaskOutlineStructure: rows.map(({ id, level, parent }) => ({
      Level: level,
      TaskID: `T${id}`,
      ParentTaskID: parent && `T${parent}`,
    })),
  };
}

export const scheduleDataset = (tables) =>
  zip([
    { name: 'FileType.txt', data: 'IPMDAR_SCHEDULE_PERFORMANCE_DATASET/1.0' },
    ...Object.entries(tables).flatMap(([name, rows]) =>
      rows ? { name: `${name}.json`, data: JSON.stringify(rows) } : [],
    ),
  ]);

/** By a name that each may be saved under. */
export const SCHEDULE_WRITERS = {
  'dataset.zip': (tasks) => scheduleDataset(datasetTables(tasks)),
  'plan.xer': (tasks) => xerOf(xerTables(tasks)),
  'primavera.xml': (tasks) => primaveraXml(primaveraProject(tasks)),
  'project.xml': (tasks) => projectXml(tasks),
  'plan.mpp': (tasks) => mpp(tasks, { statusDate: STATUS_DATE }),
};
