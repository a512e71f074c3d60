// An IPMDAR dataset: a ZIP of JSON tables. Cost and schedule datasets differ only in their tables.
import { quote } from '../../core/base/text.ts';
import type { Archive } from '../common/archive.ts';
import { inDigits, inMegabytes, LIMITS } from '../common/limits.ts';
import type { ArchiveMember } from '../outline.ts';
import { Refusal } from '../common/refusal.ts';
import { type Container, type DatasetType, fileTypeOf, openContainer } from './container.ts';
import { jsonRecords } from './json-records.ts';
import { Keys } from './keys.ts';
import { Row, Spellings } from './row.ts';
import { Warnings } from './warnings.ts';

export interface TableRules {
  required?: boolean;
  /** It holds one record. Only the first is visited. */
  singleton?: boolean;
  /** The fields of its primary key. */
  key?: readonly string[];
  /** For each foreign key, the table whose key it names. */
  references?: Record<string, string>;
  /** For a field, another name that exporters give it. */
  aliases?: Record<string, string>;
  /** A table that is visited must be readable. Any other gets a warning if it is not. */
  visit?: (row: Row) => void;
}

export class Dataset {
  readonly warnings = new Warnings();
  readonly #archive: Archive;
  readonly #container: Container;
  readonly #keys = new Keys(this.warnings);
  #records = 0;

  private constructor(archive: Archive, container: Container, type: DatasetType) {
    this.#archive = archive;
    this.#container = container;
    const { folder, fileType } = container;
    const warn = (message: string): void => {
      this.warnings.add('dataset-layout', 'The ZIP', message);
    };
    if (folder) warn(`The tables lie in the folder ${quote(folder)}, and belong at the top of the ZIP.`);
    if (fileType === undefined) warn('FileType.txt is missing or cannot be read.');
    else if (fileType !== fileTypeOf(type))
      warn(`FileType.txt says ${quote(fileType)}. It is read as ${quote(fileTypeOf(type))}.`);
  }

  /** Undefined where it is no archive, or no dataset of this type. No table is read yet. */
  static async open(archive: Archive | undefined, type: DatasetType): Promise<Dataset | undefined> {
    const container = archive && (await openContainer(archive, type));
    return container && new Dataset(archive, container, type);
  }

  has(table: string): boolean {
    return this.#member(table) !== undefined;
  }

  /** The names of the files that are none of these tables. */
  filesBesides(tables: string[]): string[] {
    const known = new Set(['filetype.txt', ...tables.map((table) => `${table.toLowerCase()}.json`)]);
    return [...this.#container.members].flatMap(([key, { name }]) => (known.has(key) ? [] : name));
  }

  /** Streams the tables in the order given, and checks them. To be called once. */
  async read(tables: Record<string, TableRules>): Promise<void> {
    this.#assertReadable(Object.keys(tables));
    const targets = Object.values(tables).flatMap(({ references = {} }) => Object.values(references));
    for (const [table, rules] of Object.entries(tables)) {
      if (!this.has(table)) {
        if (rules.required) this.warnings.add('table-missing', table, `The table ${table} is missing.`);
        else this.#keys.rememberAbsent(table);
        continue;
      }
      try {
        const keys = await this.#readTable(table, rules);
        if (targets.includes(table)) this.#keys.remember(table, keys);
      } catch (error) {
        if (rules.visit || !(error instanceof Refusal) || this.#records > LIMITS.datasetRecords) throw error;
        this.warnings.add('table-unreadable', table, `The table ${table} was not checked. ${error.message}`);
      }
    }
    this.#keys.finish();
  }

  async #readTable(table: string, rules: TableRules): Promise<Set<string>> {
    const keys = new Set<string>();
    const references = Object.entries(rules.references ?? {});
    const member = this.#member(table);
    if (!member) return keys;
    const spellings = new Spellings(rules.aliases);
    let place = 0;
    for await (const batch of jsonRecords(this.#archive.chunks(member), `${table}.json`)) {
      if ((this.#records += batch.records.length) > LIMITS.datasetRecords)
        throw new Refusal(`Datasets are summarized up to ${inDigits(LIMITS.datasetRecords)} records.`);
      let fields = 0;
      for (const record of batch.records) {
        fields += spellings.learn(record);
        if (spellings.count > LIMITS.tableColumns)
          throw new Refusal(`${table} has more than ${LIMITS.tableColumns} fields.`);
        const row = new Row(table, ++place, record, spellings);
        if (rules.singleton && place > 1) continue;
        if (rules.key) this.#keys.checkKey(row, rules.key, keys);
        for (const [field, target] of references) this.#keys.checkReference(row, field, target);
        rules.visit?.(row);
      }
      if (fields < batch.fields) {
        const message = `A record of ${table} has two fields of one name. Another program may take the other value.`;
        this.warnings.add('field-repeated', table, message);
      }
    }
    if (rules.singleton && place > 1)
      this.warnings.add(
        'key-repeated',
        table,
        `${table} should hold one record, and has ${inDigits(place)}. The first is used.`,
      );
    if (rules.singleton && rules.required && place === 0)
      this.warnings.add('table-missing', table, `The table ${table} is empty.`);
    return keys;
  }

  #assertReadable(tables: string[]): void {
    if (!this.#archive.isListedWhole) throw new Refusal('It holds too many files.');
    if (this.#archive.hasRepeatedNames)
      throw new Refusal('Two of its files have one name, and programs differ in which they take.');
    if (tables.reduce((sum, table) => sum + (this.#member(table)?.size ?? 0), 0) > LIMITS.datasetBytes)
      throw new Refusal(`Datasets are summarized up to ${inMegabytes(LIMITS.datasetBytes)} unpacked.`);
  }

  /** An empty file, as a failed export leaves, is no table. */
  #member(table: string): ArchiveMember | undefined {
    const member = this.#container.members.get(`${table.toLowerCase()}.json`);
    return member?.size === 0 ? undefined : member;
  }
}
