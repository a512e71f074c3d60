import path from 'node:path';
import type Libsql from 'libsql';
import { messageOf, SealbenchError } from '../base/errors.ts';

export type Value = string | number;

/** SQLite's own wait blocks the thread, so it is kept short. */
const BLOCKING_WAIT = 50;
const MAX_PLAIN_WINDOWS_PATH = 240;

/** One connection to SQLite, and all that must be known about libsql. The database is named `store`. */
export class Sql {
  readonly #connection: Libsql.Database;
  readonly #statements = new Map<string, Libsql.Statement>();
  #isAttached = false;

  private constructor(connection: Libsql.Database) {
    this.#connection = connection;
  }

  static async connect(): Promise<Sql> {
    const { default: Connection } = await import('libsql').catch((error: unknown) => {
      throw new SealbenchError(
        'addon-missing',
        `The repository needs SQLite, which could not be loaded (${messageOf(error)
          .split(/[\r\n]/, 1)
          .join()}). Install Sealbench again.`,
        { cause: error },
      );
    });
    const sql = new Sql(new Connection(':memory:'));
    sql.execute(`PRAGMA busy_timeout = ${BLOCKING_WAIT}; PRAGMA trusted_schema = OFF; PRAGMA fullfsync = ON`);
    return sql;
  }

  /** libsql holds a file that it opened until garbage is collected. One that is attached can be let go at once. */
  attach(file: string | undefined): void {
    if (!this.#isAttached) this.run('ATTACH ? AS store', file === undefined ? ':memory:' : forSqlite(file));
    this.#isAttached = true;
    this.execute(
      'PRAGMA store.page_size = 16384; PRAGMA store.cache_size = -65536; PRAGMA store.synchronous = EXTRA',
    );
  }

  get inTransaction(): boolean {
    return this.#connection.inTransaction;
  }

  execute(script: string): void {
    this.#connection.exec(script);
  }

  run(statement: string, ...values: Value[]): void {
    this.#prepared(statement).run(bindable(values));
  }

  /** Select stored values through `text` and `integer`. Blobs come back as strings. */
  rows<Row extends Value[]>(query: string, ...values: Value[]): Row[] {
    const rows = this.#prepared(query).raw().all(bindable(values)) as unknown[][];
    return rows.map((row) => row.map(decoded) as Row);
  }

  number(query: string, ...values: Value[]): number {
    return this.rows<[number]>(query, ...values)[0]?.[0] ?? 0;
  }

  /** Writes a copy of the database as it is at one moment. */
  copyTo(file: string): void {
    this.run('VACUUM store INTO ?', forSqlite(file));
  }

  close(): void {
    if (this.#isAttached) this.execute('DETACH store');
    this.#isAttached = false;
    this.#statements.clear();
    this.#connection.close();
  }

  #prepared(statement: string): Libsql.Statement {
    const prepared = this.#statements.get(statement) ?? this.#connection.prepare(statement);
    this.#statements.set(statement, prepared);
    return prepared;
  }
}

/** libsql cuts text short at a NUL, and aborts the process on text that is not UTF-8. A damaged file can hold both. */
export function text(column: string): string {
  return `CAST(ifnull(${column}, '') AS BLOB)`;
}

export function integer(column: string): string {
  return `CAST(${column} AS INTEGER)`;
}

/** libsql aborts the process on a value of another type, which a server could pass on from a request. */
function bindable(values: Value[]): Value[] {
  if (values.every((value) => ['string', 'number'].includes(typeof value))) return values;
  throw new SealbenchError('usage', 'A filter or an id is not of the type that the manual gives for it.');
}

function decoded(value: unknown): unknown {
  return value instanceof Object ? Buffer.from(value as ArrayBuffer).toString() : value;
}

function forSqlite(file: string): string {
  return file.length > MAX_PLAIN_WINDOWS_PATH ? path.toNamespacedPath(file) : file;
}
