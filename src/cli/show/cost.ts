import { figuresOf, inDollars, MEASURES } from '../../documents/cost/figures.ts';
import type { CostSummary, Figures, WbsNode } from '../../documents/cost/summary.ts';
import { print } from '../terminal.ts';
import { printColumns } from './columns.ts';
import type { SummaryPrinter } from './summary-printer.ts';

const FIGURES = [...MEASURES, 'cv', 'sv', 'vac', 'cpi', 'spi'] as const;
const upper = (name: string): string => name.toUpperCase();

export const costPrinter: SummaryPrinter<CostSummary> = {
  json: ({ totals, page: { marking, program, facts, curve }, wbs }) => ({
    totals,
    marking,
    program,
    facts,
    curve,
    wbs: elementsOf(wbs).map(({ node: { id, name, amounts }, level }) => ({
      id,
      name,
      level,
      ...figuresOf(amounts),
    })),
  }),

  print({ page, wbs }) {
    const {
      marking = 'Not given',
      distribution,
      program = 'Not given',
      facts,
      figures,
      basis,
      curve,
      baseline,
    } = page;
    const heading = [
      ['Marking', marking],
      ...(distribution === undefined ? [] : [['Distribution', distribution]]),
      ['Program', program],
      ...facts.map(({ name, value }) => [name, value]),
      ['Values', basis],
      ...(page.otherFiles === undefined ? [] : [['Not read', page.otherFiles]]),
    ];
    printColumns(heading, 2);
    printColumns(FIGURES.map((name) => [upper(name), shown(figures, name)]));
    printColumns([
      ['WBS', ...FIGURES.map(upper)],
      ...elementsOf(wbs).map(({ node: { id, name, amounts }, level }) => {
        const own = figuresOf(amounts);
        return [
          '  '.repeat(level - 1) + `${id} ${name}`.trim(),
          ...FIGURES.map((figure) => shown(own, figure)),
        ];
      }),
    ]);
    if (baseline.length > 0)
      printColumns([
        ['Baseline', ...MEASURES.map(upper)],
        ...baseline.map(({ name, measures }) => [
          name,
          ...MEASURES.map((measure) => shown(measures, measure)),
        ]),
      ]);
    if (curve.length > 0)
      printColumns([
        ['Cumulative to period', 'BCWS', 'BCWP', 'ACWP', 'ACWP + ETC'],
        ...curve.map((point) => [
          [point.period, point.end ?? []].flat().join(', ending '),
          ...(['bcws', 'bcwp', 'acwp', 'eac'] as const).map((measure) => shown(point, measure)),
        ]),
      ]);
    print(
      '',
      '  Left out: control accounts, work packages, hours, elements of cost, the OBS and any other table.',
    );
  },
};

function shown(figures: Partial<Figures>, name: keyof Figures): string {
  const value = figures[name] ?? undefined;
  if (value === undefined) return '-';
  return name === 'cpi' || name === 'spi' ? value.toFixed(2) : inDollars(value);
}

/** In outline order, without control accounts and work packages. */
function elementsOf(nodes: WbsNode[], level = 1): { node: WbsNode; level: number }[] {
  return nodes
    .filter(({ kind }) => kind === 'element' || kind === 'unplaced')
    .flatMap((node) => [{ node, level }, ...elementsOf(node.children, level + 1)]);
}
