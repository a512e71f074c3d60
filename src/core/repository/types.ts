// What callers see of a repository. All of it is plain data.
import type { SealbenchError } from '../base/errors.ts';
import type { Verdict } from '../report/findings.ts';
import type { HomeOptions } from '../base/home.ts';
import type { Approval, Report } from '../report/report.ts';
import type { TaskOptions } from '../base/task.ts';
import type { TimestampReport } from '../trust/timestamp/timestamp.ts';
import type { VerifyOptions } from '../verify/verify.ts';

/**
 * Where a repository is kept.
 *
 * @example
 * await openRepository({ folder: 'submissions' });
 */
export interface RepositoryOptions extends HomeOptions {
  /** Default: `repository` in the home folder. */
  folder?: string;
}

/**
 * A file that is not on the disk.
 *
 * @example
 * await repository.receive({ name: 'report.xml.dcarcsf', bytes: request });
 */
export interface Upload {
  name: string;
  bytes: Uint8Array | AsyncIterable<Uint8Array>;
}

export type ProveOptions = Omit<VerifyOptions, 'evidence' | 'onEvidence'>;

/**
 * How a file is verified on receipt.
 *
 * @example
 * await repository.receive(file, { require: ['eca', 'dod'] });
 */
export interface ReceiveOptions extends ProveOptions {
  /** The URL of an RFC 3161 authority. A file is kept even where that fails. */
  timestampAuthority?: string;
}

/** The time and the requirement are the receipt's. */
export type RecheckOptions = Omit<ReceiveOptions, 'at' | 'require'>;

export interface SaveOptions extends TaskOptions {
  overwrite?: boolean;
}

export interface Stamped {
  /** The timestamp as it was judged when it was made. */
  timestamp: TimestampReport | null;
  /** Why there is none, where one was asked for. */
  timestampProblem: string | null;
}

/** The question of the receipt, asked again later. */
export interface LaterCheck extends Stamped {
  checkedAt: string;
  report: Report;
}

/**
 * The report as it was made on receipt, with all that the repository adds.
 *
 * @example
 * for (const { id, name, latest } of (await repository.list()).records) console.log(id, name, latest.verdict);
 */
export interface RepositoryRecord extends Report, Stamped {
  id: string;
  /** The name under which the file came, without its folder. */
  name: string;
  /** Always the clock's time, in ISO 8601. */
  receivedAt: string;
  /** True where `validatedAt` was chosen by whoever received the file. */
  validationTimeGiven: boolean;
  package: { size: number; sha256: string };
  /** Oldest first. */
  checks: LaterCheck[];
  /** From the last check, or else from the receipt. Filters go by this. */
  latest: { verdict: Verdict; approval: Approval };
}

/** Another record with the same content. */
export interface Relative {
  id: string;
  name: string;
  receivedAt: string;
  /** Empty where no signature holds. */
  signers: string[];
  otherName: boolean;
  otherSigner: boolean;
}

/**
 * A record, with the others that hold the same content.
 *
 * @example
 * const { relatives } = await repository.receive(file);
 */
export interface RecordDetail extends RepositoryRecord {
  /** At most 20, those under another name or from another signer first. */
  relatives: Relative[];
}

/**
 * What became of one file of a batch.
 *
 * @example
 * for await (const { file, record, error } of repository.receiveAll(['inbox']))
 *   console.log(file, error ? error.message : record.verdict);
 */
export type Received =
  | { file: string; record: RecordDetail; error?: undefined }
  | { file: string; record?: undefined; error: SealbenchError };

/**
 * A record must meet every filter. Text matches in part, whatever its case and accents.
 *
 * @example
 * for await (const record of repository.listAll({ verdict: 'invalid' })) console.log(record.name);
 */
export interface RecordFilter {
  /** Words, each to be found in a name or a signer; or a whole SHA-256 of a package or content. */
  text?: string;
  name?: string;
  signer?: string;
  verdict?: Verdict;
  approval?: Approval;
  /** Received at this time or later. */
  from?: Date;
  /** Received earlier than this. */
  before?: Date;
}

/**
 * A filter, and which page of its records to give.
 *
 * @example
 * await repository.list({ signer: 'Smith', offset: 50, limit: 50 });
 */
export interface RecordQuery extends RecordFilter {
  offset?: number;
  /** Default: 50. */
  limit?: number;
}

/**
 * One page of the records that meet a query.
 *
 * @example
 * const { records, total } = await repository.list({ text: 'march' });
 */
export interface RecordPage {
  /** Newest first. */
  records: RepositoryRecord[];
  /** The ids on this page whose records were changed or damaged, and so are not shown. */
  damaged: string[];
  /** How many meet the filters. */
  total: number;
}

/**
 * A record, verified again as of its receipt and as of today.
 *
 * @example
 * const { asOfReceipt, today } = await repository.prove(id);
 */
export interface Proof {
  record: RepositoryRecord;
  /** Verified again at the record's time of validation, from stored evidence alone. */
  asOfReceipt: Report;
  /** The record's first timestamp, verified again in the same way. */
  timestamp: TimestampReport | null;
  /** By this computer's roots and the newest revocation data. */
  today: Report;
}

export interface AuditOptions extends TaskOptions {
  /** A head that an earlier audit gave. The chain must still hold it. */
  head?: string;
}

export interface AuditFault {
  kind:
    | 'database-damaged'
    | 'entry-changed'
    | 'entry-missing'
    | 'chain-broken'
    | 'listing-changed'
    | 'file-missing'
    | 'file-changed'
    | 'head-unknown';
  /** The ids of the records that it touches, as far as they are known. */
  records: string[];
  message: string;
}

/**
 * Whether the records and their files are as they were written.
 *
 * @example
 * const { sound, faults } = await repository.audit();
 */
export interface Audit {
  sound: boolean;
  records: number;
  /** Receipts and later checks. */
  entries: number;
  files: number;
  /** Stored files that no record names. An interrupted receipt can leave these, and they do no harm. */
  strayFiles: number;
  /** The hash of the last entry, which depends on all before it. */
  head: string;
  faults: AuditFault[];
}
