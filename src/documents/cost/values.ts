// The five value tables, added up by period and by account as their records go by.
import { quote } from '../../core/base/text.ts';
import type { Row } from '../datasets/row.ts';
import type { Warnings } from '../datasets/warnings.ts';
import { noAmounts } from './figures.ts';
import type { Amounts } from './summary.ts';
import type { Wbs } from './wbs.ts';

export const VALUE_TABLES = {
  BCWS_ToDate: 'bcws',
  BCWP_ToDate: 'bcwp',
  ACWP_ToDate: 'acwp',
  BCWS_ToComplete: 'bcwsToComplete',
  EST_ToComplete: 'estToComplete',
} as const satisfies Record<string, keyof Amounts>;

/** What the tables that are read before the values have said. */
export interface Setting {
  configuration?: Row;
  /** The period that is reported on. */
  status?: number;
  /** The last day of each period. */
  calendar: Map<number, string | null>;
}

export function periodOf(row: Row, field = 'ReportingPeriodID'): number | undefined {
  const period = Number(row.text(field));
  return Number.isSafeInteger(period) ? period : undefined;
}

export class Values {
  readonly total = noAmounts();
  readonly byPeriod = new Map<number | undefined, Amounts>();
  /** The amounts of which some record names a work package. */
  readonly byWorkPackage = new Set<keyof Amounts>();
  /** And those of which some record does not. */
  readonly byAccount = new Set<keyof Amounts>();
  records = 0;
  /** Some record of the past names its period. */
  hasHistory = false;
  readonly #setting: Setting;
  readonly #wbs: Wbs;
  readonly #warnings: Warnings;

  constructor(setting: Setting, wbs: Wbs, warnings: Warnings) {
    this.#setting = setting;
    this.#wbs = wbs;
    this.#warnings = warnings;
  }

  /** Every record counts, whatever is wrong with it: a warning says so, and nothing is quietly dropped. */
  visitor(table: string, amount: keyof Amounts): (row: Row) => void {
    const isToDate = table.endsWith('_ToDate');
    let checkConfiguration: ((row: Row) => void) | undefined;
    return (row) => {
      this.#add(row, amount, isToDate);
      (checkConfiguration ??= this.#configurationCheck(table, isToDate))(row);
    };
  }

  #add(row: Row, amount: keyof Amounts, isToDate: boolean): void {
    const dollars = row.number('Value_Dollars');
    const [workPackage, period] = [row.id('WorkPackageID'), periodOf(row)];
    if (dollars === undefined)
      this.#warnings.add(
        'value-missing',
        row.table,
        `A record of ${row.table} has no Value_Dollars, and counts as 0.`,
      );
    let ofPeriod = this.byPeriod.get(period);
    if (!ofPeriod) this.byPeriod.set(period, (ofPeriod = noAmounts()));
    for (const sum of [this.total, ofPeriod, this.#wbs.amountsOf(workPackage, row.id('ControlAccountID'))])
      sum[amount] += dollars ?? 0;
    this.records++;
    (workPackage === undefined ? this.byAccount : this.byWorkPackage).add(amount);
    if (isToDate && period !== undefined && period !== this.#setting.status) this.hasHistory = true;
    this.#checkPeriod(row, period, isToDate);
  }

  /** Holds the way in which a table gives its values against the flags that announce it. */
  #configurationCheck(table: string, isToDate: boolean): (row: Row) => void {
    const { configuration } = this.#setting;
    const expectations = [
      { flag: `${table}_ByWorkPackage`, field: 'WorkPackageID', whenSet: true },
      { flag: `${table}_ByWorkPackage`, field: 'ControlAccountID', whenSet: false },
      ...(isToDate ? [{ flag: 'ToDate_TimePhased', field: 'ReportingPeriodID', whenSet: true }] : []),
    ].flatMap((rule) => {
      const isSet = configuration?.flag(rule.flag);
      return isSet === undefined ? [] : { ...rule, isSet };
    });
    return (row) => {
      for (const { flag, field, whenSet, isSet } of expectations) {
        const isPresent = row.text(field) !== undefined;
        if (isPresent === (isSet === whenSet)) continue;
        const message = `${table} has records ${isPresent ? 'with' : 'without'} a ${field}, though ${flag} is ${String(isSet)}. All are added up.`;
        this.#warnings.add('configuration-disagrees', table, message);
      }
    };
  }

  #checkPeriod(row: Row, period: number | undefined, isToDate: boolean): void {
    const fault = this.#periodFault(row, period, isToDate);
    if (fault) this.#warnings.add('period-out-of-range', row.table, `${row.table} has a value for ${fault}.`);
  }

  #periodFault(row: Row, period: number | undefined, isToDate: boolean): string | undefined {
    const { status, calendar } = this.#setting;
    if (period === undefined) {
      const text = row.text('ReportingPeriodID');
      if (text !== undefined) return `period ${quote(text)}, which is no period's number`;
      return isToDate ? undefined : 'no period, though it goes by future period';
    }
    if (calendar.size > 0 && !calendar.has(period))
      return `period ${period}, which is not in ReportingCalendar`;
    if (status === undefined || isToDate === period <= status) return undefined;
    return `period ${period}, which is ${isToDate ? 'after' : 'not after'} the reporting period, ${status}`;
  }
}
