import path from 'node:path';
import { InputFile } from '../../core/files/input-file.ts';
import { stampOf } from '../../core/files/shown-file.ts';
import { openDocument, outlineOf } from '../../documents/open.ts';
import { print, printFields, printJson } from '../terminal.ts';
import { printerOf } from './summaries.ts';

export async function show(file: string, { json }: { json?: true }): Promise<void> {
  const document = await openDocument(
    { path: file, stamp: await InputFile.use(file, stampOf) },
    path.basename(file),
  );
  const { summary, family } = document;
  const { type, findings = [] } = outlineOf(document);
  if (json) {
    printJson({
      file,
      kind: summary?.kind ?? family,
      type,
      ...(summary && printerOf(summary).json(summary)),
      findings,
    });
    return;
  }
  print(`${file}: ${type}`);
  if (summary) printerOf(summary).print(summary);
  printFields(findings.map(({ message }) => ['Warning', message]));
}
