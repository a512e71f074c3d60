// Checking's part of the bridge. Types only.
import type { Problem } from '../core/base/errors.ts';
import type { Check } from '../core/report/checks.ts';
import type { Fact } from '../core/report/facts.ts';
import type { Standing } from '../core/report/standing.ts';
import type { Report } from '../core/report/report.ts';
import type { ChosenFile } from './shell.ts';

export interface Judged {
  report: Report;
  standing: Standing;
}

export type CheckResult = { file: string } & (
  { judged: Judged; problem?: undefined } | { judged?: undefined; problem: Problem }
);

/** How an original's bytes stand to what was signed. */
export type Comparison = 'same' | 'differs' | 'unknown';

export interface CertificateView {
  name: string;
  facts: Fact[];
}

export interface SignatureView {
  facts: Fact[];
  /** The signer's certificate, then its issuers. */
  path: CertificateView[];
  /** What the path ends in. */
  end: Standing;
  /** The signature as the file holds it. */
  raw: { body: string; isCutShort: boolean };
}

export interface Inspected extends Judged {
  checks: Check[];
  signatures: SignatureView[];
  contentFacts: Fact[];
  /** The handle of a copy of the very bytes that were verified, or why there is none to show. */
  content: { handle: string } | { absence: string };
  /** The place of that content in the report's `documents`, if it has any. */
  document: number | null;
  /** A signature that holds covers that content. */
  isSignedContent: boolean;
}

export interface CheckRequests {
  /** Each file's result comes as a `checked` event. */
  checkAll(files: string[]): void;
  /** For the signed file of a pair, by what its last check found. */
  compareOriginal(signed: string): Comparison;
  /** `document` is a place in the report's `documents`; null is the main one. */
  inspect(request: { file: string; document: number | null }): Inspected;
  /** Stops inspecting, and removes the copy of the content that was last shown. */
  forgetContent(none: null): void;
  /** Saves the document that was last inspected. */
  saveContent(file: string): ChosenFile | null;
  savePackage(file: string): ChosenFile | null;
  /** Saves what was last found of these files. */
  saveReport(request: { files: string[]; kind: ReportKind }): ChosenFile | null;
}

export type ReportKind = 'pdf' | 'html' | 'json';

export interface CheckEvents {
  checked: CheckResult;
}
