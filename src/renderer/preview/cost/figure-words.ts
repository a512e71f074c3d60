import type { Figures } from '../../../contract/bridge.ts';

export type Figure = keyof Figures;

export const MEASURES = ['bcws', 'bcwp', 'acwp', 'bac', 'eac'] as const;
export const INDICATORS = ['sv', 'spi', 'cv', 'cpi', 'vac'] as const;

export const MEANINGS: Record<Figure, string> = {
  bcws: 'Planned value',
  bcwp: 'Earned value',
  acwp: 'Actual cost',
  bac: 'Budget',
  eac: 'Estimate',
  sv: 'Schedule variance',
  spi: 'Schedule index',
  cv: 'Cost variance',
  cpi: 'Cost index',
  vac: 'At completion',
};

const WHOLE = new Intl.NumberFormat('en-US', { maximumFractionDigits: 0 });
const COMPACT = new Intl.NumberFormat('en-US', {
  style: 'currency',
  currency: 'USD',
  notation: 'compact',
  maximumSignificantDigits: 3,
});

/** Whole dollars, with a loss in parentheses as cost reports have it, or an index. */
export function figureInWords(figure: Figure, value: number | null | undefined, sign = ''): string {
  if (value === null || value === undefined) return '–';
  if (isIndex(figure)) return value.toFixed(2);
  const digits = sign + WHOLE.format(Math.abs(value));
  return value <= -0.5 ? `(${digits})` : digits;
}

export function roughly(dollars: number): string {
  return COMPACT.format(dollars);
}

/** As it is shown: an index of 0.999 reads 1.00, and is no alarm. */
export function isUnfavorable(figure: Figure, value: number | null): boolean {
  if (value === null || !INDICATORS.some((indicator) => indicator === figure)) return false;
  return isIndex(figure) ? Number(value.toFixed(2)) < 1 : value <= -0.5;
}

function isIndex(figure: Figure): boolean {
  return figure === 'cpi' || figure === 'spi';
}
