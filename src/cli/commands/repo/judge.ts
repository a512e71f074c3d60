// The subcommands that reach a verdict, and exit by it.
import { SealbenchError, toProblem, toSealbenchError } from '../../../core/base/errors.ts';
import type { Repository } from '../../../core/repository/index.ts';
import type { ReceiveOptions } from '../../../core/repository/types.ts';
import { throwIfCancelled } from '../../../core/base/task.ts';
import { EXIT, recordExit } from '../../exit.ts';
import { ReportPrinter } from '../../report/printer.ts';
import { printError, printJson } from '../../terminal.ts';
import { type TrustFlags, verifyOptions } from '../../options/trust.ts';
import { expandWildcards } from '../../options/wildcards.ts';
import { type Flags, TASK, withRepository } from './open.ts';
import { printCheck, printProof, printRecord, warnIfUnstamped } from './printing.ts';

type JudgingFlags = Flags & TrustFlags & { timestamp?: string };

export async function add(paths: string[], flags: JudgingFlags): Promise<void> {
  const printer = new ReportPrinter(flags.json);
  const files = expandWildcards(paths);
  const receiveAll = async (repository: Repository): Promise<void> => {
    for await (const { file, record, error } of repository.receiveAll(files, receiveOptions(flags))) {
      if (error) {
        printer.failure(file, error);
        continue;
      }
      printRecord(printer, record, flags.json);
      warnIfUnstamped(record.id, record.timestampProblem);
      recordExit(EXIT[record.verdict]);
    }
  };
  await withRepository(flags.repo, receiveAll, true);
  if (printer.total === 0)
    throw new SealbenchError('file-missing', 'The folder holds no files to receive. Check its name.');
  printer.finish();
}

export async function prove(id: string, flags: JudgingFlags): Promise<void> {
  const proof = await withRepository(flags.repo, (repository) => repository.prove(id, verifyOptions(flags)));
  if (flags.json) printJson({ id, ...proof });
  else printProof(proof, flags.at !== undefined);
  recordExit(EXIT[proof.asOfReceipt.verdict]);
}

export async function recheck(ids: string[], flags: JudgingFlags): Promise<void> {
  const printer = new ReportPrinter(flags.json);
  await withRepository(flags.repo, async (repository) => {
    for (const id of ids) {
      try {
        const record = await repository.recheck(id, receiveOptions(flags));
        if (flags.json) printJson(record);
        else printCheck(printer, record);
        warnIfUnstamped(id, record.checks.at(-1)?.timestampProblem);
        recordExit(EXIT[record.latest.verdict]);
      } catch (error) {
        throwIfCancelled(TASK.signal);
        if (flags.json) printJson({ id, error: toProblem(toSealbenchError(error)) });
        printError(error);
        recordExit(EXIT.failure);
      }
    }
  });
  printer.finish();
}

function receiveOptions(flags: JudgingFlags): ReceiveOptions {
  return { ...verifyOptions(flags), timestampAuthority: flags.timestamp };
}
