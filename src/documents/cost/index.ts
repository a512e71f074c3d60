// The IPMDAR Contract Performance Dataset.
import { quote } from '../../core/base/text.ts';
import { Dataset, type TableRules } from '../datasets/dataset.ts';
import { dayOf, type Row } from '../datasets/row.ts';
import { inDigits, LIMITS } from '../common/limits.ts';
import type { Candidate } from '../common/reading.ts';
import { damaged, Refusal } from '../common/refusal.ts';
import { type Summarized, summaryReader } from '../common/summary-reader.ts';
import { Baseline } from './baseline.ts';
import { curveOf } from './curve.ts';
import { figuresOf, measuresOf } from './figures.ts';
import { headingOf } from './heading.ts';
import type { BaselineRow } from './summary.ts';
import { COST_TABLES } from './tables.ts';
import { periodOf, type Setting, VALUE_TABLES, Values } from './values.ts';
import { Wbs } from './wbs.ts';

const MAX_NAMED_FILES = 10;

export const readCostDataset = summaryReader({
  type: 'IPMDAR cost dataset',
  recognizes: async ({ archive }) => (await Dataset.open(archive, 'CONTRACT')) !== undefined,
  summarize,
});

interface Tables {
  metadata?: Row;
  contract?: Row;
  setting: Setting;
  wbs: Wbs;
  baseline: Baseline;
  values: Values;
}

async function summarize({ archive }: Candidate): Promise<Summarized> {
  const dataset = await Dataset.open(archive, 'CONTRACT');
  if (!dataset) throw damaged();
  const { metadata, contract, setting, wbs, baseline, values } = await readTables(dataset);
  const totals = measuresOf(values.total);
  const roots = wbs.rollUp([...values.byAccount].filter((amount) => !values.byWorkPackage.has(amount)));
  const curve = curveOf(values, setting);
  const page = {
    ...headingOf(metadata, contract, setting),
    figures: figuresOf(values.total),
    basis: basisOf(values, setting),
    curve: curve ?? [],
    baseline: dataset.has('SummaryPerformance')
      ? baseline.reconcile(totals, values.records, setting.configuration, dataset.warnings)
      : [],
    roots: roots.length,
    otherFiles: inBrief(dataset.filesBesides(Object.keys(COST_TABLES))),
  };
  checkValueTables(dataset, baseline, page.baseline);
  return {
    summary: { kind: 'cost-dataset', totals, page, wbs: roots },
    findings: dataset.warnings.list(),
    detail: values.records === 1 ? '1 value record' : `${inDigits(values.records)} value records`,
    partial: curve ? undefined : `Curves are drawn for up to ${inDigits(LIMITS.periods)} periods.`,
  };
}

async function readTables(dataset: Dataset): Promise<Tables> {
  const names = Object.keys(VALUE_TABLES);
  if (!names.some((table) => dataset.has(table)))
    throw new Refusal(`All of its value tables are missing: ${names.join(', ')}.`);
  const setting: Setting = { calendar: new Map() };
  const wbs = new Wbs(dataset.warnings);
  const tables: Tables = {
    setting,
    wbs,
    baseline: new Baseline(),
    values: new Values(setting, wbs, dataset.warnings),
  };
  const visitors: Record<string, TableRules['visit']> = {
    DatasetConfiguration: (row) => (setting.configuration = row),
    DatasetMetadata(row) {
      tables.metadata = row;
      setting.status = periodOf(row);
    },
    ContractData: (row) => (tables.contract = row),
    ReportingCalendar(row) {
      const [period, end] = [periodOf(row, 'ID'), row.text('EndDate')];
      if (period !== undefined) setting.calendar.set(period, end === undefined ? null : (dayOf(end) ?? end));
    },
    SummaryPerformance: tables.baseline.add.bind(tables.baseline),
    WBS: wbs.addElement.bind(wbs),
    ControlAccounts: wbs.addAccount.bind(wbs),
    WorkPackages: wbs.addPackage.bind(wbs),
  };
  for (const [table, amount] of Object.entries(VALUE_TABLES))
    visitors[table] = tables.values.visitor(table, amount);
  await dataset.read(
    Object.fromEntries(
      Object.entries(COST_TABLES).map(([table, rules]) => [table, { ...rules, visit: visitors[table] }]),
    ),
  );
  return tables;
}

/** A table without records may be left out, so an absent one is missing unless the PMB row adds up without it. */
function checkValueTables(dataset: Dataset, baseline: Baseline, rows: BaselineRow[]): void {
  const disagreeing = rows.flatMap(({ disagrees = [] }) => disagrees);
  for (const [table, amount] of Object.entries(VALUE_TABLES)) {
    const measure = amount === 'bcwsToComplete' ? 'bac' : amount === 'estToComplete' ? 'eac' : amount;
    if (!dataset.has(table) && (!baseline.states(measure) || disagreeing.includes(measure)))
      dataset.warnings.add('table-missing', table, `The table ${table} is missing, and counts as 0.`);
  }
}

function inBrief(names: string[]): string | undefined {
  const rest = names.length > MAX_NAMED_FILES ? ` and ${inDigits(names.length - MAX_NAMED_FILES)} more` : '';
  return names.slice(0, MAX_NAMED_FILES).map(quote).join(', ') + rest || undefined;
}

function basisOf({ hasHistory, byWorkPackage, byAccount }: Values, { configuration }: Setting): string {
  const time = hasHistory || configuration?.flag('ToDate_TimePhased') ? 'Time-phased' : 'Cumulative to date';
  return `${time}, by ${byWorkPackage.size === 0 ? 'control account' : byAccount.size === 0 ? 'work package' : 'work package and control account'}`;
}
