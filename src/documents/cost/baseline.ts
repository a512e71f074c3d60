// The PMB row of SummaryPerformance is typed in, not derived, so it can disagree with the detail.
import type { Row } from '../datasets/row.ts';
import type { Warnings } from '../datasets/warnings.ts';
import { inDollars, MEASURES, toCents } from './figures.ts';
import type { BaselineRow, Measures } from './summary.ts';

const FIELDS: Record<keyof Measures, string> = {
  bcws: 'BCWS_CumulativeToDate_Dollars',
  bcwp: 'BCWP_CumulativeToDate_Dollars',
  acwp: 'ACWP_CumulativeToDate_Dollars',
  bac: 'BAC_Dollars',
  eac: 'EAC_Dollars',
};

const ADDITIONS = {
  OH: 'Overhead',
  COM: 'Cost of money',
  GA: 'General and administrative',
  UB: 'Undistributed budget',
};

export class Baseline {
  readonly #stated = new Map<string, Partial<Measures>>();

  add(row: Row): void {
    const id = row.id('SummaryElementID');
    if (id === undefined || this.#stated.has(id)) return;
    this.#stated.set(
      id,
      Object.fromEntries(MEASURES.map((measure) => [measure, row.number(FIELDS[measure])])),
    );
  }

  states(measure: keyof Measures): boolean {
    return this.#stated.get('PMB')?.[measure] !== undefined;
  }

  /** The detail, plus the burdens that it does not hold and the undistributed budget, should be the PMB. */
  reconcile(
    detail: Measures,
    records: number,
    configuration: Row | undefined,
    warnings: Warnings,
  ): BaselineRow[] {
    const stated = this.#stated.get('PMB');
    if (!stated) {
      warnings.add(
        'summary-disagrees',
        'SummaryPerformance',
        'SummaryPerformance has no PMB row to hold the detail against.',
      );
      return [];
    }
    const rows: BaselineRow[] = [{ name: 'WBS detail', measures: detail }];
    const sum = { ...detail };
    for (const [id, name] of Object.entries(ADDITIONS)) {
      const measures = this.#stated.get(id);
      if (!measures) continue;
      const isInDetail = id !== 'UB' && configuration?.flag(`NonAdd_${id}`) === true;
      rows.push({ name: isInDetail ? `${name} (already in the detail)` : `+ ${name}`, measures });
      if (!isInDetail)
        for (const measure of MEASURES) sum[measure] = toCents(sum[measure] + (measures[measure] ?? 0));
    }
    // Each summary row may be rounded to a dollar, and each record to a cent.
    const tolerance = Math.max(1, rows.length / 2, 0.01 * Math.sqrt(records));
    const disagrees = MEASURES.filter(
      (measure) => Math.abs((stated[measure] ?? sum[measure]) - sum[measure]) > tolerance,
    );
    for (const measure of disagrees) {
      const [said, found] = [stated[measure] ?? 0, sum[measure]];
      const message = `${measure.toUpperCase()} is ${inDollars(said)} in the PMB row of SummaryPerformance, but the detail and the summary rows that add to it come to ${inDollars(found)}: ${inDollars(Math.abs(said - found))} apart.`;
      warnings.add('summary-disagrees', 'SummaryPerformance', message);
    }
    const reserve = this.#stated.get('MR');
    return [
      ...rows,
      ...(rows.length > 1 ? [{ name: 'PMB, added up', measures: sum, isSum: true }] : []),
      { name: 'PMB, as the dataset states it', measures: stated, isSum: true, disagrees },
      ...(reserve ? [{ name: 'Management reserve', measures: reserve }] : []),
    ];
  }
}
