import type { Amounts, Figures, Measures } from './summary.ts';

export const MEASURES = ['bcws', 'bcwp', 'acwp', 'bac', 'eac'] as const;

export function noAmounts(): Amounts {
  return { bcws: 0, bcwp: 0, acwp: 0, bcwsToComplete: 0, estToComplete: 0 };
}

export function addAmounts(sum: Amounts, more: Amounts): void {
  sum.bcws += more.bcws;
  sum.bcwp += more.bcwp;
  sum.acwp += more.acwp;
  sum.bcwsToComplete += more.bcwsToComplete;
  sum.estToComplete += more.estToComplete;
}

/** Adding zero turns -0, which would be printed with its sign, into 0. */
export function toCents(dollars: number): number {
  return Math.round(dollars * 100) / 100 + 0;
}

export function measuresOf({ bcws, bcwp, acwp, bcwsToComplete, estToComplete }: Amounts): Measures {
  return {
    bcws: toCents(bcws),
    bcwp: toCents(bcwp),
    acwp: toCents(acwp),
    bac: toCents(bcws + bcwsToComplete),
    eac: toCents(acwp + estToComplete),
  };
}

export function figuresOf(amounts: Amounts): Figures {
  const measures = measuresOf(amounts);
  const { bcws, bcwp, acwp, bac, eac } = measures;
  const all: Figures = {
    ...measures,
    cv: toCents(bcwp - acwp),
    sv: toCents(bcwp - bcws),
    vac: toCents(bac - eac),
    cpi: bcwp / acwp,
    spi: bcwp / bcws,
  };
  for (const name of Object.keys(all) as (keyof Figures)[]) if (!Number.isFinite(all[name])) all[name] = null;
  return all;
}

const DOLLARS = new Intl.NumberFormat('en-US', {
  style: 'currency',
  currency: 'USD',
  maximumFractionDigits: 0,
  minimumFractionDigits: 0,
});

export function inDollars(dollars: number): string {
  return DOLLARS.format(Math.round(dollars) + 0);
}
