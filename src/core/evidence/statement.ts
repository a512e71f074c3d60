import type { Report } from '../report/report.ts';
import type { EvidenceHashes } from './kinds.ts';

export const STATEMENT_FORMAT = 'sealbench-receipt';

export interface Arrival {
  name: string;
  receivedAt: string;
  package: { size: number; sha256: string };
}

/** What a timestamp is asked for. It travels in bundles, so it names no folder of this computer. */
export function statementOf(arrival: Arrival, report: Report, evidence: EvidenceHashes): Buffer {
  const { name, receivedAt } = arrival;
  const { verdict, validatedAt } = report;
  const statement = { name, receivedAt, package: arrival.package, verdict, validatedAt, evidence };
  return Buffer.from(`${JSON.stringify({ format: STATEMENT_FORMAT, version: 1, ...statement }, null, 2)}\n`);
}
