import { figuresOf } from './figures.ts';
import type { WbsNode, WbsRow } from './summary.ts';

const MAX_ROWS = 200;

/** Some children of a node, which is named by its place among its siblings at each level. */
export function wbsRows(roots: WbsNode[], path: readonly number[], start: number): WbsRow[] {
  return path
    .reduce((nodes, place) => nodes[place]?.children ?? [], roots)
    .slice(start, start + MAX_ROWS)
    .map(({ amounts, children, ...node }) => ({
      ...node,
      figures: figuresOf(amounts),
      children: children.length,
    }));
}
