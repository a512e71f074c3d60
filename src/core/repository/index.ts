import { advancer, type TaskOptions } from '../base/task.ts';
import type { TrustEnvironment } from '../trust/material.ts';
import { audit } from './audit.ts';
import { backUp } from './backup.ts';
import { csvOf } from './csv.ts';
import type { History } from './entry.ts';
import { requireHistory } from './ledger.ts';
import { prove } from './prove.ts';
import { receive, receiveAll } from './receive.ts';
import { recheck } from './recheck.ts';
import { detailOf } from './relatives.ts';
import { saveAs, saveContent, type SaveContentOptions, savePackage } from './save.ts';
import { eachRecord, readPage } from './search.ts';
import { type OpenOptions, openStore, type Store } from './store.ts';
import type * as Data from './types.ts';

/**
 * Opens a repository, and makes it if there is none. Any number of programs may have it open.
 *
 * @example
 * const repository = await openRepository({ folder: 'submissions' });
 */
export function openRepository({ folder, home }: Data.RepositoryOptions = {}): Promise<Repository> {
  return Repository.open({ folder, home });
}

/**
 * Received files with their verdicts and evidence. Calls may overlap.
 *
 * @example
 * const { id, verdict } = await repository.receive('report.xml.dcarcsf');
 */
export class Repository {
  readonly #store: Store;

  private constructor(store: Store) {
    this.#store = store;
  }

  static async open(options: OpenOptions = {}, environment?: TrustEnvironment): Promise<Repository> {
    return new Repository(await openStore(options, environment));
  }

  get folder(): string {
    return this.#store.folder;
  }

  /** Keeps a file whatever its verdict. The record is on the disk when this resolves. */
  receive(file: string | Data.Upload, options: Data.ReceiveOptions = {}): Promise<Data.RecordDetail> {
    return receive(this.#store, file, options);
  }

  /** The same for files, and for all that is in folders. */
  receiveAll(paths: readonly string[], options: Data.ReceiveOptions = {}): AsyncGenerator<Data.Received> {
    return receiveAll(this.#store, paths, options);
  }

  list(query: Data.RecordQuery = {}): Promise<Data.RecordPage> {
    return this.#store.database.read((sql) => readPage(sql, query));
  }

  /** Oldest first. Throws after the last one if damaged records had to be left out. */
  listAll(
    filter: Data.RecordFilter = {},
    { signal }: TaskOptions = {},
  ): AsyncGenerator<Data.RepositoryRecord> {
    return eachRecord(this.#store.database, filter, signal);
  }

  record(id: string): Promise<Data.RecordDetail> {
    return this.#store.database.read((sql) => detailOf(sql, requireHistory(sql, id)));
  }

  /** Where the package lies, for reading only. Its hash has just been checked. */
  async packagePath(id: string, task: TaskOptions = {}): Promise<string> {
    const { receipt } = await this.#history(id);
    return this.#store.blobs.intactPath(receipt.package.sha256, advancer(receipt.name, 'verifying', task));
  }

  async savePackage(id: string, out: string, options: Data.SaveOptions = {}): Promise<void> {
    return savePackage(this.#store, await this.#history(id), out, options);
  }

  /** An unsigned file is its own content. */
  async saveContent(id: string, out: string, options: SaveContentOptions = {}): Promise<void> {
    return saveContent(this.#store, await this.#history(id), out, options);
  }

  /** Changes nothing. The options are for today's status. */
  async prove(id: string, options: Data.ProveOptions = {}): Promise<Data.Proof> {
    return prove(this.#store, await this.#history(id), options);
  }

  /** Judges the file as of its receipt with what can be learnt now, and adds that to the record. */
  async recheck(id: string, options: Data.RecheckOptions = {}): Promise<Data.RecordDetail> {
    return recheck(this.#store, await this.#history(id), options);
  }

  async exportBundle(id: string, out: string, options: Data.SaveOptions = {}): Promise<void> {
    // Loaded late: archiver is large.
    const { exportBundle } = await import('./export-bundle.ts');
    return exportBundle(this.#store, await this.#history(id), out, options);
  }

  exportCsv(out: string, filter: Data.RecordFilter = {}, options: Data.SaveOptions = {}): Promise<void> {
    return saveAs(this.#store, out, csvOf(this.listAll(filter, options)), options);
  }

  audit(options: Data.AuditOptions = {}): Promise<Data.Audit> {
    return audit(this.#store, options);
  }

  /** Copies the repository to a new or empty folder, and gives the audit of the copy. */
  backUp(folder: string, task: TaskOptions = {}): Promise<Data.Audit> {
    return backUp(this.#store, folder, task);
  }

  close(): void {
    this.#store.database.close();
  }

  #history(id: string): Promise<History> {
    return this.#store.database.read((sql) => requireHistory(sql, id));
  }
}
