import type { CurvePoint } from '../../../contract/bridge.ts';

export const SERIES = [
  { figure: 'bcws', name: 'BCWS' },
  { figure: 'bcwp', name: 'BCWP' },
  { figure: 'acwp', name: 'ACWP' },
  { figure: 'eac', name: 'Forecast' },
] as const;

const INTERVALS = 4;

/** Round amounts that take in zero and every value. */
export function ticksOf(points: CurvePoint[]): number[] {
  const values = points.flatMap((point) => SERIES.map(({ figure }) => point[figure] ?? 0));
  const [low, high] = [Math.min(0, ...values), Math.max(INTERVALS, ...values)];
  const rough = (high - low) / INTERVALS;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 2.5, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.floor(low / step);
  return Array.from({ length: Math.ceil(high / step) - first + 1 }, (_, place) => (first + place) * step);
}

/** The month in which a period ends, or else its number. */
export function monthOf({ period, end }: CurvePoint): string {
  if (end === null || !/^\d{4}-\d\d-\d\d$/.test(end) || Number.isNaN(Date.parse(end)))
    return `Period ${period}`;
  return new Date(end).toLocaleDateString('en-US', { month: 'short', year: 'numeric', timeZone: 'UTC' });
}
