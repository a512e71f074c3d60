import path from 'node:path';
import { SealbenchError, toSealbenchError } from '../../core/base/errors.ts';
import { quote } from '../../core/base/text.ts';
import { InputFile } from '../../core/files/input-file.ts';
import { stampOf } from '../../core/files/shown-file.ts';
import { documentFinding } from '../../documents/common/findings.ts';
import { type OpenDocument, openDocument, openMember } from '../../documents/open.ts';
import { ReportPrinter } from '../report/printer.ts';
import { print, printFields, printJson } from '../terminal.ts';
import { findingsOf, type ShownFinding } from './findings.ts';
import { printerOf } from './summaries.ts';

export interface ShowFlags {
  /** From 0. */
  document?: number;
  json?: true;
}

interface Shown {
  document: OpenDocument;
  findings: ShownFinding[];
  /** Where the document came out of a signed file. `number` counts from 1. */
  content?: { name: string; number: number; of: number };
}

/** No finding changes the exit code: only `verify` gives verdicts. */
export async function show(file: string, flags: ShowFlags): Promise<void> {
  try {
    const shown = await read(file, flags.document);
    (flags.json ? printAsJson : printAsText)(file, shown);
  } catch (error) {
    new ReportPrinter(flags.json).failure(file, toSealbenchError(error));
  }
}

async function read(file: string, wanted: number | undefined): Promise<Shown> {
  const stamp = await InputFile.use(file, stampOf);
  const outer = await openDocument({ path: file, stamp }, path.basename(file));
  const { carried, archive } = outer;
  const place = wanted ?? carried?.main ?? 0;
  const member = carried && archive?.members[place];
  if (!carried || !archive || !member) {
    if (place === 0) return { document: outer, findings: await findingsOf(outer) };
    throw new SealbenchError(
      'usage',
      `${quote(file)} has no document ${place + 1}. "sealbench verify" lists them.`,
    );
  }
  const document = await openMember(archive, member);
  const findings = await findingsOf(document);
  if (carried.unsigned.includes(place))
    findings.unshift(
      documentFinding('content-not-signed', 'No signature covers this document. Do not rely on it.'),
    );
  return {
    document,
    findings,
    content: { name: member.name, number: place + 1, of: archive.members.length },
  };
}

function printAsJson(
  file: string,
  { document: { summary, family, outline }, findings, content }: Shown,
): void {
  const fields = summary && printerOf(summary).json(summary);
  printJson({ file, kind: summary?.kind ?? family, type: outline.type, content, ...fields, findings });
}

function printAsText(file: string, { document: { summary, outline }, findings, content }: Shown): void {
  print(`${file}: ${[outline.type, outline.detail].filter(Boolean).join(', ')}`);
  if (content) {
    const which = content.of > 1 ? `document ${content.number} of ${content.of}` : 'the content';
    print(
      `  This is ${quote(content.name)}, ${which} of a signed file. "sealbench verify" judges the signature.`,
    );
  }
  if (summary) printerOf(summary).print(summary);
  else print('  Only cost datasets and schedules have a summary.');
  // Last, because a long summary would scroll them out of sight.
  if (findings.length > 0) print('');
  printFields(
    findings.map(({ severity, code, message }) => [
      severity === 'info' ? 'Note' : 'Warning',
      `${message} [${code}]`,
    ]),
  );
}
