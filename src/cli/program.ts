import { Command, CommanderError } from 'commander';
import { VERSION } from '../core/base/version.ts';
import { applySettings } from './options/apply-settings.ts';
import { addCerts } from './commands/certs.ts';
import { addCheckCert } from './commands/check-cert.ts';
import { addDoctor } from './commands/doctor.ts';
import { addExtract } from './commands/extract.ts';
import { addRepo } from './commands/repo.ts';
import { addShow } from './commands/show.ts';
import { addSign } from './commands/sign.ts';
import { addTrust } from './commands/trust.ts';
import { addVerify } from './commands/verify.ts';
import { EXIT, recordExit } from './exit.ts';
import { finishInterruption, watchForInterruption } from './interruption.ts';
import { printError, printUsageError } from './terminal.ts';

export async function runCommand(args: readonly string[]): Promise<void> {
  const program = new Command('sealbench')
    .description('Sign files for the EVM Central Repository with a CAC or ECA token, and check signed files.')
    .version(VERSION, '-V, --version', 'show the version')
    .helpOption('-h, --help', 'show this help')
    .helpCommand('help [command]', 'show the help of a command')
    .exitOverride()
    .hook('preAction', (_program, command) => applySettings(command))
    .configureOutput({ outputError: printUsageError })
    .showHelpAfterError('Add --help to see how the command is used.')
    .addHelpText(
      'after',
      `
Exit codes:
  0 valid, or done   1 invalid or unsigned   2 wrong call, disk or card failure   3 indeterminate

Try it without a card:
  sealbench sign report.xml --practice
  sealbench verify report.xml.dcarcsf`,
    );
  for (const add of [
    addShow,
    addSign,
    addVerify,
    addExtract,
    addCheckCert,
    addRepo,
    addCerts,
    addTrust,
    addDoctor,
  ])
    add(program);

  watchForInterruption();
  try {
    await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) printError(error);
    recordExit(error instanceof CommanderError && error.exitCode === 0 ? EXIT.valid : EXIT.failure);
  }
  finishInterruption();
}
