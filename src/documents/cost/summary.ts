import type { Fact } from '../../core/report/facts.ts';

/** In dollars. */
export type Measures = Record<'bcws' | 'bcwp' | 'acwp' | 'bac' | 'eac', number>;

/** The measures, and what follows from them. Null where the dataset does not say, or a divisor is zero. */
export type Figures = Record<keyof Measures | 'cv' | 'sv' | 'vac' | 'cpi' | 'spi', number | null>;

/** The sums of the five value tables. NaN for a work package where a table goes by control account. */
export type Amounts = Record<'bcws' | 'bcwp' | 'acwp' | 'bcwsToComplete' | 'estToComplete', number>;

export interface WbsNode {
  kind: 'element' | 'control-account' | 'work-package' | 'unplaced';
  id: string;
  name: string;
  amounts: Amounts;
  children: WbsNode[];
}

/** A node as the window gets it. */
export interface WbsRow extends Pick<WbsNode, 'kind' | 'id' | 'name'> {
  figures: Figures;
  children: number;
}

/** Cumulative dollars at the end of a period. `eac` is ACWP and then the estimate to complete. */
export interface CurvePoint extends Record<'bcws' | 'bcwp' | 'acwp' | 'eac', number | null> {
  period: number;
  end: string | null;
}

/** A line of the way from the detail to the performance measurement baseline that the dataset states. */
export interface BaselineRow {
  name: string;
  measures: Partial<Measures>;
  isSum?: boolean;
  disagrees?: (keyof Measures)[];
}

export interface CostHeading {
  marking?: string;
  distribution?: string;
  program?: string;
  /** The contract, the contractor and the period, and what else is said of the whole. */
  facts: Fact[];
}

export interface CostPage extends CostHeading {
  /** Of the detail, which is what the WBS rolls up to. */
  figures: Figures;
  /** How the dataset gives its values, in words. */
  basis: string;
  /** Empty where there is nothing to draw. */
  curve: CurvePoint[];
  baseline: BaselineRow[];
  /** The number of nodes at the top of the WBS. */
  roots: number;
  /** The names of the files that are no known table, in words. */
  otherFiles?: string;
}

export interface CostSummary {
  kind: 'cost-dataset';
  totals: Measures;
  page: CostPage;
  wbs: WbsNode[];
}
