import type { Report } from '../report/report.ts';
import type { Arrival, EvidenceHashes } from './entry.ts';

export const STATEMENT_FORMAT = 'sealbench-receipt';

/** What a timestamp is asked for. It travels in bundles, so it names no folder of this computer. */
export function statementOf(arrival: Arrival, report: Report, evidence: EvidenceHashes): Buffer {
  const { name, receivedAt } = arrival;
  const { verdict, validatedAt } = report;
  const statement = { name, receivedAt, package: arrival.package, verdict, validatedAt, evidence };
  return Buffer.from(`${JSON.stringify({ format: STATEMENT_FORMAT, version: 1, ...statement }, null, 2)}\n`);
}
