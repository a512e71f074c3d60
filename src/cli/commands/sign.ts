import type { Command } from 'commander';
import { type FormatName, formatNamed } from '../../core/formats/index.ts';
import type { Signer } from '../../core/signers/signer.ts';
import { addFormatOptions, type FormatFlags, formatOptions, namesOfFormats } from '../format-options.ts';
import { addKeyOptions, type KeyFlags, openSigner } from '../key-options.ts';
import { ReportPrinter } from '../report-printer.ts';
import { printAside } from '../terminal.ts';
import { addTrustOptions, type TrustFlags, verifyOptions } from '../trust-options.ts';

interface SignFlags extends FormatFlags, KeyFlags, TrustFlags {
  format: FormatName;
  out?: string;
  force?: true;
  json?: true;
}

export function addSign(program: Command): void {
  const command = program
    .command('sign')
    .description('sign files, each on its own, with one PIN entry')
    .argument('<file...>', 'the files to sign')
    .option('--format <format>', `the format to write: ${namesOfFormats()}`, 'dcarcsf')
    .option('--out <file|dir>', 'where to write (default: beside each file, such as FILE.dcarcsf)')
    .option('--force', 'replace a signed file that exists')
    .option('--json', 'print one JSON object for each file')
    .action(signFiles);
  addKeyOptions(command);
  addFormatOptions(command);
  addTrustOptions(command);
}

async function signFiles(files: string[], flags: SignFlags, command: Command): Promise<void> {
  const { signBatch } = await import('../../core/sign/sign.ts');
  // An authority from the settings is meant for wherever it fits, but one that was typed is meant for these files.
  if (command.getOptionValueSource('timestamp') === 'cli' && !formatNamed(flags.format).carriesTimestamps)
    printAside(
      `Warning: --timestamp does nothing here, since only --format ${namesOfFormats('carriesTimestamps')} can carry a timestamp.`,
    );
  const printer = new ReportPrinter(flags.json);
  let signer: Signer | undefined;
  const outcomes = signBatch(files, async () => (signer = await openSigner(flags)), {
    ...verifyOptions(flags),
    ...formatOptions(flags),
    format: flags.format,
    out: flags.out,
    overwrite: flags.force,
    onWarning: ({ code, message }) => {
      // Warnings come early for the sake of the PIN. Practice has none, and its report says the same.
      if (!flags.practice || code === 'timestamp-skipped') printAside(`Warning: ${message}`);
    },
  });
  try {
    for await (const { file, report, error } of outcomes) {
      if (error) printer.failure(file, error);
      else printer.report(report, `Signed ${file}`, { source: file });
    }
  } finally {
    await signer?.close();
  }
  printer.finish();
}
