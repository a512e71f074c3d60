import { documentFinding, type DocumentFinding, type DocumentFindingCode } from '../common/findings.ts';
import { inDigits } from '../common/limits.ts';

const MAX_ALIKE = 10;

/** The official specification could not be had, so each warning says what it rests on. */
const BASES: Partial<Record<DocumentFindingCode, string>> = {
  'dataset-layout': 'how public exporters pack a dataset',
  'table-missing': 'published lists of the tables and their links',
  'key-missing': 'keys inferred from public exporters',
  'key-repeated': 'keys inferred from public exporters, compared without case',
  'reference-dangling': 'links between tables taken from public exporters and rule lists',
  'period-out-of-range': "DoD's IPMDAR guide and a published rule list",
  'configuration-disagrees': "DoD's IPMDAR guide and a published rule list",
  'summary-disagrees': "the cross-check in DoD's IPMDAR guide",
  'outline-broken': 'a published rule list',
};

/** A dataset's warnings. One fault can stand in every record, so only the first few of a kind are spelled out. */
export class Warnings {
  readonly #kinds = new Map<
    string,
    { code: DocumentFindingCode; table: string; messages: Set<string>; more: number }
  >();

  add(code: DocumentFindingCode, table: string, message: string): void {
    const kind = this.#kinds.get(code + table) ?? { code, table, messages: new Set(), more: 0 };
    this.#kinds.set(code + table, kind);
    if (kind.messages.size < MAX_ALIKE) kind.messages.add(message);
    else if (!kind.messages.has(message)) kind.more++;
  }

  list(): DocumentFinding[] {
    return [...this.#kinds.values()].flatMap(({ code, table, messages, more }) => {
      const basis = BASES[code] && `This rests on ${BASES[code]}.`;
      const rest = more > 0 ? [`${table} has ${inDigits(more)} more of this kind.`] : [];
      return [...messages, ...rest].map((message) => ({ ...documentFinding(code, message), basis }));
    });
  }
}
