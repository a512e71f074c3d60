import type { CostSummary } from '../../documents/cost/summary.ts';
import { printFields } from '../terminal.ts';
import type { SummaryPrinter } from './summary-printer.ts';

export const costPrinter: SummaryPrinter<CostSummary> = {
  json: ({ totals }) => ({ totals }),
  print({ totals }) {
    printFields(Object.entries(totals).map(([name, dollars]) => [name.toUpperCase(), String(dollars)]));
  },
};
