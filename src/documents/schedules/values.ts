// The checks that all the readers share. A wrong date is worse than none, so whatever is in doubt is refused.
import { quote } from '../../core/base/text.ts';
import { dayOf } from '../datasets/row.ts';
import { inDigits, inMegabytes } from '../common/limits.ts';
import { OWN_PROGRAM, Refusal } from '../common/refusal.ts';
import type { Source } from '../common/source.ts';

export const MAX_TASKS = 250_000;
const MAX_LEVEL = 1000;
/** Project writes 3 KB of XML for each task, and more for its assignments. */
export const MAX_TEXT_BYTES = 1024 << 20;
/** Of one line or value. */
export const MAX_TEXT_LENGTH = 16 << 20;
const MAX_NAME_LENGTH = 2000;

export const NOT_SHOWN =
  'Not shown: times of day, links between tasks, baselines, float, constraints, calendars, resources, costs, notes and custom fields.';

export function unexpected(what: string): Refusal {
  return new Refusal(`${what}. ${OWN_PROGRAM}`);
}

export function checkSize(source: Source, maxBytes: number): void {
  if (source.size > maxBytes) throw unexpected(`It is larger than ${inMegabytes(maxBytes)}`);
}

export function checkTaskCount(count: number): void {
  if (count > MAX_TASKS) throw unexpected(`It has more than ${inDigits(MAX_TASKS)} tasks`);
}

export function checkLevel(level: number): number {
  if (Number.isInteger(level) && level >= 1 && level <= MAX_LEVEL) return level;
  throw unexpected(`A task is at level ${level} of the outline`);
}

/** The day of an ISO date, as it is written: a schedule's times are local, so no zone is applied. */
export function dayFrom(text: string | undefined): string | null {
  if (!text) return null;
  const day = dayOf(text);
  if (day) return day;
  throw unexpected(`It holds ${quote(text)} where a date such as 2027-01-31 belongs`);
}

/** Primavera writes the decimal mark of the computer that exports, and no thousands. */
export function numberFrom(text: string | undefined): number | undefined {
  if (!text) return undefined;
  if (/^[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d{1,2})?$/i.test(text))
    return Number(text.replace(',', '.'));
  throw unexpected(`It holds ${quote(text)} where a number belongs`);
}

export function checkPercent(percent: number): number {
  const rounded = Math.round(percent * 100) / 100;
  if (!(rounded >= 0 && rounded <= 100)) throw unexpected(`A task is ${rounded}% complete`);
  // Rounding must not finish a task.
  return percent < 100 - 1e-6 ? Math.min(rounded, 99.99) : 100;
}

/** A copy, since a slice of a string would keep all the text around it in memory. */
export function nameFrom(text = ''): string {
  if (text.length > MAX_NAME_LENGTH)
    throw unexpected(`A name has more than ${inDigits(MAX_NAME_LENGTH)} characters`);
  return Buffer.from(text).toString();
}
