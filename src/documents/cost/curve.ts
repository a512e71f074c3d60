import { LIMITS } from '../common/limits.ts';
import { addAmounts, noAmounts, toCents } from './figures.ts';
import type { CurvePoint } from './summary.ts';
import type { Setting, Values } from './values.ts';

/**
 * Cumulative data has no past, so its curves start at the reporting period. Undefined where there are too many
 * periods. A value on the wrong side of the reporting period is moved up to it, so that the curves meet the totals.
 */
export function curveOf(
  { byPeriod, total, hasHistory }: Values,
  { status, calendar }: Setting,
): CurvePoint[] | undefined {
  if (status === undefined) return [];
  const used = [...byPeriod.keys()].flatMap((period) => period ?? []);
  const first = used.reduce((one, other) => Math.min(one, other), status);
  const last = used.reduce((one, other) => Math.max(one, other), status);
  const between = [...calendar.keys()].filter((period) => period >= first && period <= last);
  const periods = [...new Set([...used, ...between, status])].sort((a, b) => a - b);
  if (periods.length > LIMITS.periods) return undefined;

  const sum = noAmounts();
  const points = periods.map((period): CurvePoint => {
    addAmounts(sum, byPeriod.get(period) ?? noAmounts());
    const end = calendar.get(period) ?? null;
    if (period > status) {
      const { bcwsToComplete, estToComplete } = period === last ? total : sum;
      const [bcws, eac] = [toCents(total.bcws + bcwsToComplete), toCents(total.acwp + estToComplete)];
      return { period, end, bcws, bcwp: null, acwp: null, eac };
    }
    const { bcws, bcwp, acwp } = period === status ? total : sum;
    const eac = period === status && status < last ? toCents(acwp) : null;
    return { period, end, bcws: toCents(bcws), bcwp: toCents(bcwp), acwp: toCents(acwp), eac };
  });
  // A table without periods would seem to have stood at zero until now.
  const undated = byPeriod.get(undefined) ?? noAmounts();
  for (const point of points.filter(({ period }) => period < status))
    for (const measure of ['bcws', 'bcwp', 'acwp'] as const)
      if (undated[measure] !== 0) point[measure] = null;
  const drawn = hasHistory ? points : points.filter(({ period }) => period >= status);
  return drawn.length > 1 ? drawn : [];
}
