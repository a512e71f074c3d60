import type { CheckResult, Standing } from '../contract/bridge.ts';

const UNITS = ['KB', 'MB', 'GB', 'TB'];

/** Stands in for the verdict of a file that could not be read. */
export const NOT_CHECKED: Standing = { label: 'Not checked', tone: 'bad' };
export const DAMAGED = 'It is damaged or cut short. Save or download it again.';

/** A summary gives the verdict, which this warning leaves as it is. */
export function originalWarningOf(result: CheckResult | undefined): string | undefined {
  return result?.judged?.report.findings.find(({ code }) => code === 'original-differs')?.message;
}

/** As Windows Explorer counts: 1 KB is 1,024 bytes. */
export function sizeInWords(bytes: number): string {
  if (bytes < 1024) return bytes === 1 ? '1 byte' : `${bytes} bytes`;
  const power = Math.min(Math.floor(Math.log2(bytes) / 10), UNITS.length);
  return `${(bytes / 1024 ** power).toLocaleString('en-US', { maximumFractionDigits: 1 })} ${UNITS[power - 1] ?? ''}`;
}

export function dayInWords(time: string): string {
  return new Date(time).toLocaleDateString('en-US', { dateStyle: 'medium', timeZone: 'UTC' });
}

export function inDigits(count: number): string {
  return count.toLocaleString('en-US');
}

export function counted(count: number, noun: string): string {
  return `${inDigits(count)} ${noun}${count === 1 ? '' : 's'}`;
}
