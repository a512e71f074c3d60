// A repository's records as the window shows them.
import { approvalInWords, factIf, type Fact, fingerprintFact, timeInWords } from '../../core/report/facts.ts';
import { type Standing, standingOfReport } from '../../core/report/standing.ts';
import type { Report } from '../../core/report/report.ts';
import type { Audit, Relative, RepositoryRecord, Stamped } from '../../core/repository/types.ts';
import type { AuditView, RecordRow } from '../../contract/bridge.ts';

/** From the last check, or else from the receipt. */
export function latestReport(record: RepositoryRecord): Report {
  return record.checks.at(-1)?.report ?? record;
}

/** A verdict for a time that someone chose must not pass for one at the time of receipt. */
export function standingThen(record: RepositoryRecord, report: Report): Standing {
  const { label, tone } = standingOfReport(report);
  if (report.integrity !== 'intact') return { label, tone };
  const when = record.validationTimeGiven
    ? `as of ${record.validatedAt.slice(0, 10)}, a chosen time`
    : 'when received';
  return { label: label.includes(',') ? `${label}, ${when}` : `${label} ${when}`, tone };
}

export function rowOf(record: RepositoryRecord): RecordRow {
  const report = latestReport(record);
  const signatures = report.integrity === 'intact' ? report.signatures : [];
  const remarks = [
    record.validationTimeGiven && `as of ${record.validatedAt.slice(0, 10)}`,
    report.verdict !== record.verdict && 'by a later check',
  ];
  return {
    id: record.id,
    name: record.name,
    received: timeInWords(record.receivedAt),
    standing: standingOfReport(report),
    remark: remarks.filter(Boolean).join(', '),
    signers: signatures.map(({ name }) => name).join(', '),
    approval: signatures.map(approvalInWords).join(', '),
  };
}

export function receiptFacts(record: RepositoryRecord): Fact[] {
  return [
    { name: 'Received', value: timeInWords(record.receivedAt) },
    ...factIf('On receipt', record.checks.length > 0 ? standingOfReport(record).label : undefined),
    ...stampFacts(record),
    ...record.checks.flatMap((check) => [
      {
        name: 'Later check',
        value: `${timeInWords(check.checkedAt)}: ${standingThen(record, check.report).label}`,
      },
      ...stampFacts(check),
    ]),
    fingerprintFact('Package SHA-256', record.package.sha256),
  ];
}

function stampFacts({ timestamp, timestampProblem }: Stamped): Fact[] {
  if (!timestamp?.time)
    return factIf('Timestamp', timestampProblem === null ? undefined : `None. ${timestampProblem}`);
  const proof = timestamp.verdict === 'valid' ? 'trusted' : 'not trusted here';
  return [
    {
      name: 'Timestamp',
      value: `${timeInWords(timestamp.time)}, by ${timestamp.authority?.name ?? 'an unknown authority'} (${proof})`,
    },
  ];
}

export function relativeInWords({ id, name, receivedAt, signers, otherName, otherSigner }: Relative): string {
  const by =
    signers.length === 0 ? 'with no signature that holds' : `from another signer, ${signers.join(', ')}`;
  return [
    `Record ${id} of ${receivedAt.slice(0, 10)}`,
    otherName && `under another name, ${name}`,
    otherSigner && by,
  ]
    .filter(Boolean)
    .join(', ');
}

export function auditView({ sound, records, files, head, faults }: Audit, subject: string): AuditView {
  return {
    isSound: sound,
    summary: sound
      ? `${subject} is sound: the audit found no change to a record or a stored file. Records: ${records}; files: ${files}.`
      : `${subject} is damaged. Keep it as it is, and restore a backup beside it.`,
    head,
    faults: faults.map(({ message }) => message),
  };
}
