// A summary is a document as its reader thinks of it: costs or tasks, and not tables or bytes.
import type { CostSummary } from './cost/summary.ts';
import type { Schedule } from './schedules/schedule.ts';

export type Summary = CostSummary | Schedule;
