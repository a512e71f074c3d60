import type { Command } from 'commander';
import { SealbenchError, toProblem } from '../../core/base/errors.ts';
import { assertFree } from '../../core/files/look-up.ts';
import type { ReportEntry } from '../../core/report/html-report.ts';
import { EXIT, recordExit } from '../exit.ts';
import { ReportPrinter } from '../report/printer.ts';
import { addTrustOptions, type TrustFlags, verifyOptions } from '../options/trust.ts';
import { expandWildcards } from '../options/wildcards.ts';

interface VerifyFlags extends TrustFlags {
  json?: true;
  html?: string;
  force?: true;
}

export function addVerify(program: Command): void {
  const command = program
    .command('verify')
    .description('say who signed each file, and whether it can be relied on')
    .argument('<path...>', 'signed files, or folders or ZIP files of them')
    .option('--json', 'print one JSON object for each file')
    .option('--html <file>', 'also write a verification report as one HTML page')
    .option('--force', 'replace a report that exists')
    .action(verifyPaths);
  addTrustOptions(command);
}

async function verifyPaths(paths: string[], flags: VerifyFlags): Promise<void> {
  const { verifyAll } = await import('../../core/verify/verify.ts');
  if (flags.html !== undefined && !flags.force) await assertFree(flags.html);
  const entries: ReportEntry[] = [];
  const printer = new ReportPrinter(flags.json);
  for await (const { file, report, error } of verifyAll(expandWildcards(paths), verifyOptions(flags))) {
    if (flags.html !== undefined) entries.push(error ? { file, error: toProblem(error) } : report);
    if (error) {
      printer.failure(file, error);
    } else {
      printer.report(report);
      recordExit(EXIT[report.verdict]);
    }
  }
  // Exit 0 would say that everything is valid.
  if (printer.total === 0)
    throw new SealbenchError('file-missing', 'The folder holds no files to verify. Check its name.');
  printer.finish();
  if (flags.html === undefined) return;
  const { saveReport } = await import('../../core/report/save-report.ts');
  const { htmlReport } = await import('../../core/report/html-report.ts');
  await saveReport(flags.html, htmlReport(entries), entries, flags.force ?? false);
}
