import type { Summary } from '../../documents/summary.ts';
import { costPrinter } from './cost.ts';
import { schedulePrinter } from './schedule.ts';
import type { SummaryPrinter } from './summary-printer.ts';

const PRINTERS: { [Kind in Summary['kind']]: SummaryPrinter<Extract<Summary, { kind: Kind }>> } = {
  'cost-dataset': costPrinter,
  schedule: schedulePrinter,
};

export function printerOf({ kind }: Summary): SummaryPrinter<Summary> {
  return PRINTERS[kind];
}
