import { quote } from '../../core/base/text.ts';
import type { Row } from './row.ts';
import type { Warnings } from './warnings.ts';

/** Finds repeated keys, and references to nothing, as the tables go by. */
export class Keys {
  readonly #warnings: Warnings;
  /** Of each table that has been read and that others may refer to. */
  readonly #known = new Map<string, Set<string>>();
  readonly #absent = new Set<string>();
  /** References to tables that are still to come, by the identifier that they name. */
  readonly #waiting = new Map<
    string,
    { table: string; field: string; target: string; ids: Map<string, string> }
  >();

  constructor(warnings: Warnings) {
    this.#warnings = warnings;
  }

  /** Adds the row's key to those of its table. Part of a key of several fields may be null. */
  checkKey(row: Row, fields: readonly string[], keys: Set<string>): void {
    const { table } = row;
    const key = fields.map((field) => row.id(field)).join('\0');
    if (key.length < fields.length) {
      this.#warnings.add('key-missing', table, `A record of ${table} has no ${fields.join(' or ')}.`);
    } else if (keys.size === keys.add(key).size) {
      const parts = fields.flatMap((field) =>
        row.text(field) ? `${field} ${quote(row.text(field) ?? '')}` : [],
      );
      this.#warnings.add(
        'key-repeated',
        table,
        `${table} has more than one record with ${parts.join(' and ')}.`,
      );
    }
  }

  checkReference(row: Row, field: string, target: string): void {
    const id = row.id(field);
    if (id === undefined || this.#known.get(target)?.has(id)) return;
    const name = `${row.table}.${field}`;
    const waiting = this.#waiting.get(name) ?? {
      table: row.table,
      field,
      target,
      ids: new Map<string, string>(),
    };
    this.#waiting.set(name, waiting);
    waiting.ids.set(id, row.text(field) ?? id);
  }

  remember(table: string, keys: Set<string>): void {
    this.#known.set(table, keys);
  }

  /** A table that may be left out, as long as nothing refers to it. */
  rememberAbsent(table: string): void {
    this.#absent.add(table);
  }

  /** References to a table that was never remembered are not judged: its own warning says why. */
  finish(): void {
    for (const { table, field, target, ids } of this.#waiting.values()) {
      if (this.#absent.delete(target)) {
        const [first = ''] = ids.values();
        const message = `The table ${target} is missing, though ${table} refers to its ${field} ${quote(first)}.`;
        this.#warnings.add('table-missing', target, message);
      }
      for (const [id, spelled] of ids) {
        if (this.#known.get(target)?.has(id) !== false) continue;
        const message = `${table} refers to ${field} ${quote(spelled)}, which is not in ${target}.`;
        this.#warnings.add('reference-dangling', table, message);
      }
    }
  }
}
