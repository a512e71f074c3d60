// The repository's part of the bridge. Types only.
import type { Problem } from '../core/base/errors.ts';
import type { Verdict } from '../core/report/findings.ts';
import type { Fact } from '../core/report/facts.ts';
import type { Standing } from '../core/report/standing.ts';
import type { Approval } from '../core/report/report.ts';
import type { Inspected, Judged } from './checking.ts';
import type { ChosenFile, Opening } from './shell.ts';

/** An empty string is no filter. */
export interface RecordSearch {
  text: string;
  verdict: Verdict | '';
  approval: Approval | '';
  /** Days in UTC as 2027-01-31, both included. */
  from: string;
  to: string;
}

export interface RecordRow {
  id: string;
  name: string;
  received: string;
  standing: Standing;
  /** How that verdict came about, where it is not simply the receipt's. */
  remark: string;
  signers: string;
  approval: string;
}

export interface RecordRows {
  rows: RecordRow[];
  /** The ids of records on this page that were changed or damaged. */
  damaged: string[];
  total: number;
}

/** The report in it is the stored one. The content is unpacked, and its signature checked, afresh. */
export interface RecordView extends Inspected {
  name: string;
  /** For `saveReport`. */
  handle: string;
  receipt: Fact[];
  relatives: { id: string; words: string }[];
}

export interface Proof {
  then: Judged;
  today: Judged;
}

export type Receipt = { name: string } & (
  { standing: Standing; warning: string | null; problem?: undefined } | { problem: Problem }
);

export interface AuditView {
  isSound: boolean;
  summary: string;
  head: string;
  faults: string[];
}

export type RecordPart = 'content' | 'package' | 'bundle';

export interface RepositoryRequests {
  listRecords(request: { search: RecordSearch; offset: number; limit: number }): RecordRows;
  chooseToReceive(kind: 'files' | 'folder'): Opening | null;
  /** Each file's result comes as a `received` event, once it is safely stored. */
  receive(files: string[]): void;
  openRecord(request: { id: string; document: number | null }): RecordView;
  proveRecord(id: string): Proof;
  recheckRecord(id: string): void;
  /** The content is the document that was last opened. */
  saveRecord(request: { handle: string; part: RecordPart }): ChosenFile | null;
  exportRecords(search: RecordSearch): ChosenFile | null;
  auditRepository(none: null): AuditView;
  backUpRepository(none: null): AuditView | null;
}

export interface RepositoryEvents {
  received: Receipt;
}
