import { numberOf, type Row } from '../datasets/row.ts';
import { inDollars } from './figures.ts';
import type { CostHeading } from './summary.ts';
import type { Setting } from './values.ts';

const NOT_GIVEN = 'Not given';

export function headingOf(
  metadata: Row | undefined,
  contract: Row | undefined,
  { status, calendar }: Setting,
): CostHeading {
  const joined = (...fields: string[]): string =>
    fields.flatMap((field) => metadata?.text(field) ?? []).join(', ');
  const end = status === undefined ? undefined : calendar.get(status);
  const estimate = contract?.text('ManagementEAC_MostLikely');
  const dollars = numberOf(estimate ?? '');
  const facts: Record<string, string | undefined> = {
    Contract: joined('ContractName', 'ContractNumber', 'ContractTaskOrEffortName') || NOT_GIVEN,
    Contractor: joined('ContractorName') || NOT_GIVEN,
    Period: (joined('ReportingPeriodID') || NOT_GIVEN) + (end ? `, ending ${end}` : ''),
    'Most likely EAC': Number.isFinite(dollars) ? inDollars(dollars) : estimate,
    'Baseline completion': contract?.text('BaselineCompletionDate'),
    'Forecast completion': contract?.text('ForecastCompletionDate'),
  };
  return {
    marking: metadata?.text('SecurityMarking'),
    distribution: metadata?.text('DistributionStatement'),
    program: metadata?.text('ProgramName'),
    facts: Object.entries(facts).flatMap(([name, value]) => (value === undefined ? [] : { name, value })),
  };
}
