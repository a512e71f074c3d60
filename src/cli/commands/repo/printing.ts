import type { Report } from '../../../core/report/report.ts';
import { minute } from '../../../core/base/text.ts';
import type {
  Audit,
  Proof,
  RecordDetail,
  Relative,
  RepositoryRecord,
  Stamped,
} from '../../../core/repository/types.ts';
import { EXIT, recordExit } from '../../exit.ts';
import { COLOURS, findingFields } from '../../report/fields.ts';
import { ReportPrinter } from '../../report/printer.ts';
import { print, printAside, printFields, printJson, printLabelled } from '../../terminal.ts';

type Field = [name: string, value: string];

/** In JSON, the record is the report with further fields. */
export function printRecord(printer: ReportPrinter, record: RecordDetail, json: true | undefined): void {
  if (!json) {
    print(`Record ${record.id}`);
    printFields([
      ['Received', minute(record.receivedAt)],
      ...(record.validationTimeGiven ? [['Judged', basisOf(record)] satisfies Field] : []),
      ['Package', `${record.package.size.toLocaleString('en-US')} bytes`],
      ['', `SHA-256 ${record.package.sha256}`],
      ...timestampFields(record),
      ...record.checks.flatMap((check): Field[] => [
        ['Later check', `${minute(check.checkedAt)}: ${labelOf(check.report)} ${basisOf(record)}`],
        ...findingFields(check.report.findings).map(([, message]): Field => ['', message]),
        ...timestampFields(check),
      ]),
      ...record.relatives.map((relative): Field => ['Same content', describeRelative(relative)]),
    ]);
  }
  printer.report(record, record.checks.length > 0 ? 'On receipt:' : undefined);
}

export function printRow(record: RepositoryRecord): void {
  const { id, receivedAt, name, signatures, integrity, verdict, latest, validationTimeGiven } = record;
  const signers = signatures.map((signature) => signature.name).join(', ');
  const notes = [
    signers && (integrity === 'intact' ? `by ${signers}` : `claims to be by ${signers}`),
    latest.approval !== 'none' && `(${latest.approval.toUpperCase()})`,
    latest.verdict !== verdict && `(${verdict} on receipt)`,
    validationTimeGiven && `(${basisOf(record)})`,
  ];
  const label = `${id.padStart(6)}  ${labelOf({ ...record, ...latest }).padEnd('INDETERMINATE'.length)}`;
  printLabelled(
    label,
    COLOURS[latest.verdict],
    [minute(receivedAt), name, ...notes].filter(Boolean).join('  '),
  );
}

export function printCheck(printer: ReportPrinter, record: RepositoryRecord): void {
  const heading = `Record ${record.id}, ${record.verdict} on receipt, checked again ${basisOf(record)}:`;
  for (const { report } of record.checks.slice(-1)) printer.report(report, heading);
}

export function printProof({ record, asOfReceipt, timestamp, today }: Proof, isTodayGiven: boolean): void {
  const printer = new ReportPrinter();
  print(`Record ${record.id}, received ${minute(record.receivedAt)}`);
  printFields([['On receipt', labelOf(record)], ...timestampFields({ timestamp })]);
  print('');
  printer.report(asOfReceipt, `From the stored evidence, ${basisOf(record)}:`);
  printer.report(today, isTodayGiven ? `As of ${minute(today.validatedAt)}:` : 'Today:');
}

export function printAudit(audit: Audit, folder: string, json: true | undefined): void {
  const { sound, records, entries, files, strayFiles, head, faults } = audit;
  recordExit(sound ? EXIT.valid : EXIT.invalid);
  if (json) {
    printJson({ folder, ...audit });
    return;
  }
  printLabelled(sound ? 'SOUND' : 'DAMAGED', sound ? 'green' : 'red', folder);
  printFields([
    ['Records', String(records)],
    ['Entries', String(entries)],
    ['Files', `${files}${strayFiles > 0 ? `, and ${strayFiles} that no sound record names` : ''}`],
    ['Head', head],
    ...faults.map(({ kind, message }): Field => ['Error', `${message} [${kind}]`]),
  ]);
  print(
    sound
      ? 'Keep the head somewhere else. Given as --head, it later shows that none of this was rewritten.'
      : 'Restore the repository from a backup. Receiving the same file again also mends a stored file.',
  );
}

export function printSaved(output: string, json: true | undefined, id?: string): void {
  if (json) printJson({ id, output });
  else print(`Saved ${output}`);
}

export function warnIfUnstamped(id: string, problem: string | null | undefined): void {
  if (problem) printAside(`sealbench: Record ${id} was kept without a timestamp. ${problem}`);
}

/** A verdict for a time that someone chose must never pass for the verdict on the day. */
function basisOf({ validationTimeGiven, validatedAt }: RepositoryRecord): string {
  return validationTimeGiven ? `as of ${minute(validatedAt)}, a time given with --at` : 'as of receipt';
}

function labelOf({ verdict, signatures }: Report): string {
  return verdict.toUpperCase() + (signatures.some(({ practice }) => practice) ? ' (PRACTICE)' : '');
}

function timestampFields({ timestamp }: Pick<Stamped, 'timestamp'>): Field[] {
  if (!timestamp) return [];
  const { verdict, time, authority, findings } = timestamp;
  const stamp = time !== null && authority ? `${minute(time)} by ${authority.name}` : 'unreadable';
  return verdict === 'valid'
    ? [['Timestamp', stamp]]
    : [['Timestamp', `${stamp}, which is NOT trusted. ${findings[0]?.message ?? ''}`]];
}

function describeRelative({ id, name, signers, otherName, otherSigner }: Relative): string {
  const signer =
    signers.length > 0 ? `from another signer, ${signers.join(', ')}` : 'with no signature that holds';
  return [`record ${id}`, otherName && `under another name, ${name}`, otherSigner && signer]
    .filter(Boolean)
    .join(', ');
}
