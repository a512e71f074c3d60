// The tables of an IPMDAR Schedule Performance Dataset whose keys are known.
import type { TableRules } from '../datasets/dataset.ts';

const OF_TASK = { TaskID: 'Tasks' };
const OF_CALENDAR = { CalendarID: 'Calendars' };
/** One exporter writes ID for TaskID. */
const aliases = { TaskID: 'ID' };

export const SCHEDULE_TABLES = {
  DatasetMetadata: { required: true, singleton: true },
  SourceSoftwareMetadata: { singleton: true },
  ProjectScheduleData: { required: true, singleton: true },
  Calendars: { key: ['ID'] },
  CalendarWorkshifts: { key: ['CalendarID', 'Ordinal'], references: OF_CALENDAR },
  CalendarExceptions: { key: ['CalendarID', 'ExceptionDate'], references: OF_CALENDAR },
  Tasks: { required: true, key: ['ID'] },
  TaskScheduleData: { required: true, key: ['TaskID'], references: { ...OF_TASK, ...OF_CALENDAR }, aliases },
  TaskConstraints: { key: ['TaskID', 'ConstraintTypeID'], references: OF_TASK, aliases },
  TaskRelationships: {
    key: ['PredecessorTaskID', 'SuccessorTaskID', 'RelationshipTypeID'],
    references: { PredecessorTaskID: 'Tasks', SuccessorTaskID: 'Tasks', LagCalendarID: 'Calendars' },
  },
  TaskOutlineStructure: { key: ['TaskID'], references: { ...OF_TASK, ParentTaskID: 'Tasks' }, aliases },
  Resources: { key: ['ID'] },
  ResourceAssignments: { key: ['ResourceID', 'TaskID'], references: { ...OF_TASK, ResourceID: 'Resources' } },
} satisfies Record<string, TableRules>;
