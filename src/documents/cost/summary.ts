/** In dollars. */
export interface Measures {
  bcws: number;
  bcwp: number;
  acwp: number;
  bac: number;
  eac: number;
}

export interface CostSummary {
  kind: 'cost-dataset';
  totals: Measures;
}
