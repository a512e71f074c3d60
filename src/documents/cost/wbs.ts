// The WBS, with control accounts under its elements and work packages under those.
import { quote } from '../../core/base/text.ts';
import type { Row } from '../datasets/row.ts';
import type { Warnings } from '../datasets/warnings.ts';
import { LIMITS } from '../common/limits.ts';
import { Refusal } from '../common/refusal.ts';
import { addAmounts, noAmounts } from './figures.ts';
import type { Amounts, WbsNode } from './summary.ts';

export class Wbs {
  readonly #warnings: Warnings;
  readonly #elements = new Map<string, WbsNode>();
  readonly #parentIds = new Map<WbsNode, string | undefined>();
  readonly #accounts = new Map<string, WbsNode>();
  readonly #packages = new Map<string, WbsNode>();
  /** The identifier of the latest element at each level. */
  readonly #latest = new Map<number, string>();
  /** Whatever refers to nothing still counts, so that the tree adds up to the totals. */
  readonly #unplaced = newNode('unplaced', '', 'Not in the WBS');

  constructor(warnings: Warnings) {
    this.#warnings = warnings;
  }

  addElement(row: Row): void {
    const node = register(this.#elements, 'element', row);
    if (!node) return;
    const level = Number(row.text('Level'));
    // The outline is depth-first, so the level alone also tells the parent.
    this.#parentIds.set(node, row.id('ParentID') ?? (level > 1 ? this.#latest.get(level - 1) : undefined));
    this.#latest.set(level, node.id.toUpperCase());
  }

  addAccount(row: Row): void {
    const node = register(this.#accounts, 'control-account', row);
    if (node) this.#place(node, this.#elements, row, 'WBSElementID');
  }

  addPackage(row: Row): void {
    const node = register(this.#packages, 'work-package', row);
    if (node) this.#place(node, this.#accounts, row, 'ControlAccountID');
  }

  /** Where a value record's dollars go. */
  amountsOf(workPackage = '', account = ''): Amounts {
    return (this.#packages.get(workPackage) ?? this.#accounts.get(account) ?? this.#unplaced).amounts;
  }

  /** The top of the tree, once all values are in. `unknown` are the amounts that no work package has. */
  rollUp(unknown: (keyof Amounts)[]): WbsNode[] {
    const roots = this.#link();
    const { children, amounts } = this.#unplaced;
    if (children.length > 0 || Object.values(amounts).some((dollars) => dollars !== 0))
      roots.push(this.#unplaced);
    for (const root of roots) sumUp(root);
    for (const node of this.#packages.values()) for (const amount of unknown) node.amounts[amount] = NaN;
    return roots;
  }

  #place(node: WbsNode, parents: Map<string, WbsNode>, row: Row, field: string): void {
    const id = row.id(field);
    if (id === undefined)
      this.#warnings.add('key-missing', row.table, `${row.table} ${quote(node.id)} has no ${field}.`);
    (parents.get(id ?? '') ?? this.#unplaced).children.push(node);
  }

  #link(): WbsNode[] {
    const roots: WbsNode[] = [];
    for (const [node, parentId] of this.#parentIds) {
      const parent = this.#parentOf(node);
      if (parent && this.#isOwnAncestor(node)) {
        this.#warn(`WBS element ${quote(node.id)} lies under itself.`);
        this.#parentIds.set(node, undefined);
        roots.push(node);
        continue;
      }
      if (parent?.children[0]?.kind === 'control-account')
        this.#warn(
          `WBS element ${quote(parent.id)} has control accounts, though it is not at the lowest level.`,
        );
      if (parentId === undefined && roots.length > 0)
        this.#warn(`WBS element ${quote(node.id)} is a second root.`);
      (parent?.children ?? roots).push(node);
    }
    return roots;
  }

  #parentOf(node: WbsNode): WbsNode | undefined {
    return this.#elements.get(this.#parentIds.get(node) ?? '');
  }

  #isOwnAncestor(node: WbsNode): boolean {
    const seen = new Set<WbsNode>();
    for (let above = this.#parentOf(node); above && !seen.has(above); above = this.#parentOf(above)) {
      if (seen.add(above).size > LIMITS.wbsLevels)
        throw new Refusal(`A WBS is summarized up to ${LIMITS.wbsLevels} levels.`);
    }
    return seen.has(node);
  }

  #warn(message: string): void {
    this.#warnings.add('outline-broken', 'WBS', message);
  }
}

function newNode(kind: WbsNode['kind'], id: string, name: string): WbsNode {
  return { kind, id, name, amounts: noAmounts(), children: [] };
}

/** Of two records with one key the first stands, so that no value counts twice. */
function register(nodes: Map<string, WbsNode>, kind: WbsNode['kind'], row: Row): WbsNode | undefined {
  const id = row.id('ID');
  if (id === undefined || nodes.has(id)) return undefined;
  const node = newNode(kind, row.text('ID') ?? id, row.text('Name') ?? '');
  nodes.set(id, node);
  return node;
}

function sumUp(node: WbsNode): void {
  for (const child of node.children) {
    sumUp(child);
    addAmounts(node.amounts, child.amounts);
  }
}
