import type { Command } from 'commander';
import { toSealbenchError } from '../../core/base/errors.ts';
import { documentOption } from '../options/document.ts';
import { EXIT, recordExit } from '../exit.ts';
import { ReportPrinter } from '../report/printer.ts';
import { addTrustOptions, type TrustFlags, verifyOptions } from '../options/trust.ts';

interface ExtractFlags extends TrustFlags {
  out?: string;
  document?: number;
  force?: true;
  json?: true;
}

export function addExtract(program: Command): void {
  const command = program
    .command('extract')
    .description('verify a signed file and save its content; exits as verify would')
    .argument('<file>', 'the signed file')
    .option('--out <dir>', 'the folder to write to (default: the current one)')
    .addOption(documentOption())
    .option('--force', 'replace a file that exists, and save content that is not intact or not signed')
    .option('--json', 'print the report as one JSON object')
    .action(extractFile);
  addTrustOptions(command);
}

async function extractFile(file: string, flags: ExtractFlags): Promise<void> {
  const { extract } = await import('../../core/extract/extract.ts');
  const printer = new ReportPrinter(flags.json);
  try {
    const { output, outputs, report } = await extract(file, {
      ...verifyOptions(flags),
      out: flags.out,
      document: flags.document,
      overwrite: flags.force,
      allowBroken: flags.force,
    });
    printer.report(
      report,
      (outputs ?? [output]).map((each) => `Extracted ${each}`),
      { output, outputs },
    );
    recordExit(EXIT[report.verdict]);
  } catch (caught) {
    const error = toSealbenchError(caught);
    const isVerdict = error.code === 'content-not-intact' || error.code === 'content-unavailable';
    printer.failure(file, error, isVerdict ? EXIT.invalid : EXIT.failure);
  }
  printer.finish();
}
