import type { HashName } from '../core/crypto/hashes.ts';
import type { ReportEntry } from '../core/report/html-report.ts';
import type { CertificateSummary, Report } from '../core/report/report.ts';
import type { Placement, SignJob } from '../core/sign/plan.ts';
import type {
  Argument,
  AuditView,
  Comparison,
  Events,
  FormatChoices,
  FormatName,
  Inspected,
  KeyCheck,
  Problem,
  Proof,
  Receipt,
  RecordPart,
  RecordRows,
  RecordSearch,
  RecordView,
  Source,
  Task,
  TrustListing,
} from './bridge.ts';
import type { ShownFile } from '../core/files/shown-file.ts';

/** A card stays with the main process, which signs on the worker's request. */
export type WorkerKey =
  | { kind: 'card'; certificate: Uint8Array; otherCertificates: readonly Uint8Array[]; signsDigests: boolean }
  | { kind: 'file'; path: string; password: string }
  | { kind: 'practice' };

/** What became of the file at `index` in the batch that has this number. */
export interface BatchOutcome {
  batch: number;
  index: number;
  entry: ReportEntry;
}

export interface OpeningCalls {
  /** The named files, and those in the named folders. With `opensZips`, a ZIP file of signed files is a folder. */
  gather(request: {
    paths: string[];
    opensZips: boolean;
  }): Promise<{ files: string[]; holdsSigned: boolean; problem: Problem | null }>;
}

export interface FoundPair {
  original: string;
  isOriginalSigned: boolean;
  signed: string;
  format: FormatName;
}

export interface PairingCalls {
  findPairs(request: { files: string[]; searchesOutputFolder: boolean }): Promise<FoundPair[]>;
  compareOriginal(request: { original: string; report: Report }): Promise<Comparison>;
}

/** A job of the plan, with the state in which the user saw its source. */
export interface ShownJob extends SignJob {
  stamp: string;
}

export interface SigningCalls {
  /** What the names of signed files end in, without the dot. */
  signedExtensions(none: null): Promise<string[]>;
  examine(file: string): Promise<Omit<Source, 'hasChanged'> & { stamp: string }>;
  /** Where each signed file goes, and whether a file is there already. */
  planSigning(request: {
    files: { source: string; placement: Placement }[];
    format: FormatName;
  }): Promise<{ destination: string; taken: boolean }[]>;
  checkKey(request: { key: WorkerKey; format: FormatName }): Promise<KeyCheck>;
  sign(request: {
    batch: number;
    jobs: ShownJob[];
    key: WorkerKey;
    format: FormatName;
    choices: FormatChoices;
  }): Promise<void>;
}

export interface WorkerInspected extends Omit<Inspected, 'content'> {
  contentName: string;
  content: ShownFile | { absence: string };
}

export interface InspectRequest {
  document: number | null;
  /** Where the content goes. */
  copyTo: string;
}

export interface CheckingCalls {
  checkAll(request: { batch: number; files: string[] }): Promise<void>;
  inspect(request: InspectRequest & { file: string }): Promise<WorkerInspected & { stamp: string }>;
  extract(request: { source: ShownFile; document: number | null; out: string }): Promise<void>;
  copy(request: { source: ShownFile; out: string }): Promise<void>;
}

export interface RepositoryCalls {
  listRecords(request: Argument<'listRecords'>): Promise<RecordRows>;
  receive(files: string[]): Promise<void>;
  openRecord(
    request: InspectRequest & { id: string },
  ): Promise<WorkerInspected & Pick<RecordView, 'name' | 'receipt' | 'relatives'>>;
  proveRecord(id: string): Promise<Proof>;
  recheckRecord(id: string): Promise<void>;
  saveRecord(request: { id: string; part: RecordPart; document: number | null; out: string }): Promise<void>;
  exportRecords(request: { search: RecordSearch; out: string }): Promise<void>;
  /** With a folder, backs the repository up there and audits the copy. */
  audit(backUpTo: string | undefined): Promise<AuditView>;
}

export interface TrustCalls {
  listTrust(none: undefined): Promise<TrustListing>;
  /** Says what was imported. */
  importBundle(paths: string[]): Promise<string>;
  findRoot(file: string): Promise<CertificateSummary>;
  addRoot(request: { file: string; sha256: string }): Promise<void>;
  /** Gives its name. */
  removeCertificate(sha256: string): Promise<string>;
  /** Gives how many were removed. */
  pruneLists(none: undefined): Promise<number>;
}

export interface WorkerCalls
  extends OpeningCalls, PairingCalls, SigningCalls, CheckingCalls, RepositoryCalls, TrustCalls {
  /** With no task named, all. */
  cancel(task: Task | undefined): void;
}

export interface MainCalls {
  progress(progress: Events['progress']): void;
  outcome(outcome: BatchOutcome): void;
  received(receipt: Receipt): void;
  resolveProxy(url: string): Promise<string>;
  unlockCard(none: undefined): Promise<void>;
  signWithCard(request: { message: Uint8Array; hash: HashName }): Promise<Uint8Array>;
  signDigestWithCard(request: { digest: Uint8Array; hash: HashName }): Promise<Uint8Array>;
}
