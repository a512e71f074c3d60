// What every schedule is read into, as plain data.

export interface Task {
  name: string;
  /** 1 for the top tasks. */
  level: number;
  /** A day, as 2027-01-31, in the schedule's own time. Null where the file gives none. */
  start: string | null;
  finish: string | null;
  /** From 0 to 100. */
  percent: number | null;
  /** What its own program calls it by: a row number, an activity ID or a WBS code. */
  id?: string;
  isMilestone?: boolean;
  /** Why it is not an ordinary task of this schedule. */
  remark?: 'inactive' | 'external' | 'inserted project' | 'no dates set';
}

export interface Schedule {
  kind: 'schedule';
  name?: string;
  /** Such as CUI. */
  marking?: string;
  statusDate: string | null;
  /** In outline order. */
  tasks: Task[];
  /** What the file may hold besides, in sentences. */
  leftOut: string;
}
