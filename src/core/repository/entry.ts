// The stored form of a receipt or a later check. Files are named by their SHA-256.
import { EVIDENCE_KINDS, type EvidenceHashes } from '../evidence/kinds.ts';
import type { Arrival } from '../evidence/statement.ts';
import { fingerprintOf } from '../crypto/hashes.ts';
import type { Report } from '../report/report.ts';
import type { Program } from '../trust/store/pinned-roots.ts';
import type { TimestampReport } from '../trust/timestamp/timestamp.ts';
import type { LaterCheck, RepositoryRecord, Stamped } from './types.ts';

interface StoredTimestamp {
  /** What was stamped. */
  statement: string;
  token: string;
  report: TimestampReport;
}

/** One verification with all that it rested on. */
export interface Verification {
  report: Report;
  /** The clock's time when the evidence was gathered. */
  gatheredAt: string;
  evidence: EvidenceHashes;
  /** Those of the certificates that were trusted as roots. */
  anchors: string[];
  revocation: boolean;
  timestamp: StoredTimestamp | null;
  timestampProblem: string | null;
}

export interface ReceiptEntry extends Arrival, Verification {
  version: 1;
  kind: 'receipt';
  validationTimeGiven: boolean;
  require: readonly Program[];
  /** Windows' mark of the web. */
  zone: number | null;
  /** Kept here, under the hash, because runtimes differ in how they fold the newest characters. */
  search: { names: string; signers: string };
}

export interface CheckEntry extends Verification {
  version: 1;
  kind: 'check';
  checkedAt: string;
}

export interface History {
  id: number;
  receipt: ReceiptEntry;
  checks: CheckEntry[];
}

export interface Link {
  number: number;
  record: number;
  previous: string;
  body: string;
}

export function hashOf({ number, record, previous, body }: Link): string {
  return fingerprintOf(['sealbench-chain-1', previous, number, record, body].join('\n'));
}

export function filesOf({ receipt, checks }: History): string[] {
  const files = [receipt, ...checks].flatMap(({ evidence, timestamp }) => [
    ...EVIDENCE_KINDS.flatMap((kind) => evidence[kind]),
    ...(timestamp ? [timestamp.statement, timestamp.token] : []),
  ]);
  return [...new Set([receipt.package.sha256, ...files])];
}

export function recordOf({ id, receipt, checks }: History): RepositoryRecord {
  const { name, receivedAt, validationTimeGiven, report } = receipt;
  const { verdict, approval } = (checks.at(-1) ?? receipt).report;
  return {
    id: String(id),
    ...report,
    name,
    receivedAt,
    validationTimeGiven,
    package: receipt.package,
    ...stampOf(receipt),
    checks: checks.map((check): LaterCheck => ({
      checkedAt: check.checkedAt,
      report: check.report,
      ...stampOf(check),
    })),
    latest: { verdict, approval },
  };
}

function stampOf({ timestamp, timestampProblem }: Verification): Stamped {
  return { timestamp: timestamp?.report ?? null, timestampProblem };
}
