import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { SealbenchError } from '../base/errors.ts';
import { InputFile } from '../files/input-file.ts';
import { throwIfCancelled } from '../base/task.ts';
import { quote } from '../base/text.ts';
import { damage, databaseError, isDamage, newer } from './faults.ts';
import { MIGRATIONS } from './schema.ts';
import { Sql } from './sql.ts';

/** Long enough for another program's check or backup of a large repository. */
const PATIENCE = 120_000;
const MAX_PAUSE = 25;
const USER_VERSION_OFFSET = 60;

interface DatabaseOptions {
  /** The repository is known to have had records, so an empty database has lost them. */
  wasUsed?: boolean;
  migrations?: readonly string[];
}

/**
 * Transactions on the repository's database. Each is synchronous and short, so no lock is held across an
 * `await`. SQLite's rollback journal is used, not its write-ahead log, which fails on a network drive.
 */
export class Database {
  readonly #sql: Sql;
  readonly #file: string;
  readonly #migrations: readonly string[];
  #isOpen = true;

  private constructor(sql: Sql, file: string, migrations: readonly string[]) {
    this.#sql = sql;
    this.#file = file;
    this.#migrations = migrations;
  }

  /** Makes or upgrades the database as needed. With no file, it is an empty one in memory. */
  static async open(
    file: string | undefined,
    { wasUsed = false, migrations = MIGRATIONS }: DatabaseOptions = {},
  ): Promise<Database> {
    const database = new Database(await Sql.connect(), file ?? '', migrations);
    try {
      await database.#patiently((sql) => {
        sql.attach(file);
      });
      const isCurrent = await database.read(() => database.#version() === migrations.length);
      if (!isCurrent) await database.#migrate(wasUsed);
      return database;
    } catch (error) {
      database.close();
      // A later schema may be one that this SQLite cannot even parse.
      if (file && isDamage(error) && (await versionInHeader(file)) > migrations.length) throw newer(file);
      throw error;
    }
  }

  read<T>(work: (sql: Sql) => T, signal?: AbortSignal): Promise<T> {
    return this.#transaction('BEGIN; PRAGMA store.user_version', work, signal);
  }

  /** All that `work` did is on the disk when this resolves, and none of it if this rejects. */
  write<T>(work: (sql: Sql) => T, signal?: AbortSignal): Promise<T> {
    return this.#transaction('BEGIN EXCLUSIVE', work, signal);
  }

  get isOnDisk(): boolean {
    return this.#file !== '';
  }

  copyTo(file: string, signal?: AbortSignal): Promise<void> {
    const copy = (sql: Sql): void => {
      sql.copyTo(file);
    };
    return this.#patiently(copy, signal, path.dirname(file));
  }

  close(): void {
    if (this.#isOpen) this.#sql.close();
    this.#isOpen = false;
  }

  #migrate(wasUsed: boolean): Promise<void> {
    return this.write((sql) => {
      // Read again, since another program may have got there first.
      const version = this.#version();
      if (
        version < 0 ||
        (version === 0 && (wasUsed || sql.number('SELECT count(*) FROM store.sqlite_schema')))
      )
        throw damage(`The database ${quote(this.#file)} was emptied, or replaced by something else`);
      for (const step of this.#migrations.slice(version)) sql.execute(step);
      sql.execute(`PRAGMA store.user_version = ${this.#migrations.length}`);
    });
  }

  #version(): number {
    return this.#sql.number('PRAGMA store.user_version');
  }

  #transaction<T>(begin: string, work: (sql: Sql) => T, signal: AbortSignal | undefined): Promise<T> {
    return this.#patiently((sql) => {
      try {
        sql.execute(begin);
        // Asked each time: a newer Sealbench may upgrade the repository while this one has it open.
        if (this.#version() > this.#migrations.length) throw newer(this.#file);
        const result = work(sql);
        sql.execute('COMMIT');
        return result;
      } finally {
        // After a full disk SQLite has rolled back by itself.
        if (sql.inTransaction) sql.execute('ROLLBACK');
      }
    }, signal);
  }

  async #patiently<T>(attempt: (sql: Sql) => T, signal?: AbortSignal, written?: string): Promise<T> {
    const deadline = performance.now() + PATIENCE;
    for (;;) {
      throwIfCancelled(signal);
      if (!this.#isOpen) throw new SealbenchError('usage', 'The repository was closed. Open it again.');
      try {
        return attempt(this.#sql);
      } catch (cause) {
        const error = databaseError(this.#file, cause, written);
        const isBusy = error instanceof SealbenchError && error.code === 'repository-busy';
        if (!isBusy || performance.now() > deadline) throw error;
      }
      await sleep(Math.random() * MAX_PAUSE);
    }
  }
}

async function versionInHeader(file: string): Promise<number> {
  const header = await InputFile.use(file, (input) => input.read(0, USER_VERSION_OFFSET + 4));
  const isSqlite = header.length > USER_VERSION_OFFSET + 3 && header.includes('SQLite format 3\0');
  return isSqlite ? header.readInt32BE(USER_VERSION_OFFSET) : 0;
}
