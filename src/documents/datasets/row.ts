import { quote } from '../../core/base/text.ts';
import { inDigits } from '../common/limits.ts';
import { Refusal } from '../common/refusal.ts';

const PLAIN_NUMBER = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
/** As a US spreadsheet formats it: $1,234.50, with a loss after a minus or in parentheses. */
const FORMATTED_NUMBER = /^[-+]?\$?(?:[1-9]\d{0,2}(?:,\d{3})+|\d+)(?:\.\d+)?$/;
const DATE = /^(\d{4}-\d\d-\d\d)(?:[T ]\d\d:\d\d.*)?$/;
const FLAGS = new Map([
  ...['true', '1', 'yes', 'y'].map((word) => [word, true] as const),
  ...['false', '0', 'no', 'n'].map((word) => [word, false] as const),
]);

/** The ways in which one table spells its fields' names. */
export class Spellings {
  readonly #aliases: Record<string, string>;
  readonly #seen = new Set<string>();
  readonly #byLowerCase = new Map<string, string[]>();
  readonly #byField = new Map<string, string[]>();

  constructor(aliases: Record<string, string> = {}) {
    this.#aliases = aliases;
  }

  /** Gives the number of fields in the record, counting those that differ only in case as one. */
  learn(record: object): number {
    const names = Object.keys(record);
    for (const name of names) {
      if (this.#seen.has(name)) continue;
      this.#seen.add(name);
      const alike = this.#byLowerCase.get(name.toLowerCase());
      if (alike) alike.push(name);
      else this.#byLowerCase.set(name.toLowerCase(), [name]);
      this.#byField.clear();
    }
    const isMixed = this.#byLowerCase.size < this.#seen.size;
    return isMixed ? new Set(names.map((name) => name.toLowerCase())).size : names.length;
  }

  get count(): number {
    return this.#seen.size;
  }

  of(field: string): string[] {
    let spellings = this.#byField.get(field);
    if (!spellings) {
      const names = [field, this.#aliases[field] ?? []].flat();
      spellings = names.flatMap((name) => this.#byLowerCase.get(name.toLowerCase()) ?? []);
      this.#byField.set(field, spellings);
    }
    return spellings;
  }
}

/**
 * One record, read as exporters spell it: names in any case, numbers and booleans also as strings.
 * An absent, null or empty field is undefined. One that is not what it should be throws a `Refusal`.
 */
export class Row {
  readonly table: string;
  /** From 1. */
  readonly place: number;
  readonly #record: Record<string, unknown>;
  readonly #spellings: Spellings;

  constructor(table: string, place: number, record: Record<string, unknown>, spellings: Spellings) {
    this.table = table;
    this.place = place;
    this.#record = record;
    this.#spellings = spellings;
  }

  text(field: string): string | undefined {
    const value = this.#value(field);
    if (value === undefined) return undefined;
    if (typeof value === 'number') return String(value);
    return (typeof value === 'string' ? value.trim() : JSON.stringify(value)) || undefined;
  }

  /** The form in which identifiers are compared. */
  id(field: string): string | undefined {
    return this.text(field)?.toUpperCase();
  }

  number(field: string): number | undefined {
    const value = this.#value(field);
    if (typeof value === 'number' && Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
    const text = this.text(field);
    if (text === undefined) return undefined;
    const number = numberOf(text);
    return Math.abs(number) <= Number.MAX_SAFE_INTEGER ? number : this.#refuse(field, 'a number');
  }

  flag(field: string): boolean | undefined {
    const text = this.text(field);
    if (text === undefined) return undefined;
    return FLAGS.get(text.toLowerCase()) ?? this.#refuse(field, 'true or false');
  }

  /** As 2027-01-31. A time of day is dropped. */
  date(field: string): string | undefined {
    const text = this.text(field);
    if (text === undefined) return undefined;
    return dayOf(text) ?? this.#refuse(field, 'a date as yyyy-mm-dd');
  }

  #value(field: string): unknown {
    for (const name of this.#spellings.of(field)) {
      const value = this.#record[name];
      if (value !== undefined && value !== null) return value;
    }
    return undefined;
  }

  #refuse(field: string, expected: string): never {
    throw new Refusal(
      `In record ${inDigits(this.place)} of ${this.table}, ${field} is ${quote(this.text(field) ?? '')}, which is not ${expected}. Correct it and export the dataset again.`,
    );
  }
}

/** NaN for anything that could be read in two ways, such as a decimal comma. */
export function numberOf(text: string): number {
  if (PLAIN_NUMBER.test(text)) return Number(text);
  const signed = text.replace(/^\((.*)\)$/, '-$1');
  return FORMATTED_NUMBER.test(signed) ? Number(signed.replace(/[$,]/g, '')) : NaN;
}

/** The day that an ISO 8601 date or time names, if there is such a day. */
export function dayOf(text: string): string | undefined {
  const day = DATE.exec(text)?.[1];
  const time = Date.parse(day ?? '');
  return !Number.isNaN(time) && new Date(time).toISOString().slice(0, 10) === day ? day : undefined;
}
