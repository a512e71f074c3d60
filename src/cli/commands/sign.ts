import path from 'node:path';
import type { Command } from 'commander';
import { quote } from '../../core/base/text.ts';
import { type FormatName, formatNamed } from '../../core/formats/index.ts';
import type { Signer } from '../../core/signers/signer.ts';
import { addFormatOptions, type FormatFlags, formatOptions, namesOfFormats } from '../options/format.ts';
import { addKeyOptions, type KeyFlags, openSigner } from '../options/key.ts';
import { ReportPrinter } from '../report/printer.ts';
import { printAside } from '../terminal.ts';
import { addTrustOptions, type TrustFlags, verifyOptions } from '../options/trust.ts';
import { expandWildcards } from '../options/wildcards.ts';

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
    .argument('<path...>', 'the files to sign, or folders of them')
    .option('--format <format>', `the format to write: ${namesOfFormats()}`, 'dcarcsf')
    .option('--out <file|dir>', 'where to write (default: beside each file, such as FILE.dcarcsf)')
    .option('--force', 'replace a signed file that exists')
    .option('--json', 'print one JSON object for each file')
    .action(signFiles);
  addKeyOptions(command);
  addFormatOptions(command);
  addTrustOptions(command);
}

async function signFiles(paths: string[], flags: SignFlags, command: Command): Promise<void> {
  const { signBatch } = await import('../../core/sign/sign.ts');
  const { sourcesIn } = await import('../../core/sign/sources.ts');
  const { files, failures, skipped, hasFolder } = await sourcesIn(
    expandWildcards(paths),
    formatNamed(flags.format),
  );
  // An authority from the settings is meant for wherever it fits, but one that was typed is meant for these files.
  if (command.getOptionValueSource('timestamp') === 'cli' && !formatNamed(flags.format).carriesTimestamps)
    printAside(
      `Warning: --timestamp does nothing here, since only --format ${namesOfFormats('carriesTimestamps')} can carry a timestamp.`,
    );
  const printer = new ReportPrinter(flags.json);
  for (const { file, error } of failures) printer.failure(file, error);
  if (skipped.length > 0)
    printAside(
      `Left out ${skipped.length === 1 ? 'one signed file' : `${skipped.length} signed files`}, such as ${quote(skipped[0] ?? '')}. Name one to sign it again.`,
    );
  let signer: Signer | undefined;
  const outcomes = signBatch(files, async () => (signer = await openSigner(flags)), {
    ...verifyOptions(flags),
    ...formatOptions(flags),
    format: flags.format,
    // What --out means must not depend on how many files a folder holds.
    out: hasFolder && flags.out ? path.join(flags.out, path.sep) : flags.out,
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
