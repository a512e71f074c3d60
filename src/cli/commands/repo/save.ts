import { toSealbenchError } from '../../../core/base/errors.ts';
import { EXIT } from '../../exit.ts';
import { ReportPrinter } from '../../report/printer.ts';
import { printAside } from '../../terminal.ts';
import { type Flags, TASK, withRepository } from './open.ts';
import { printSaved } from './printing.ts';

export async function get(
  id: string,
  flags: Flags & { out: string; package?: true; document?: number },
): Promise<void> {
  const document = flags.document === undefined ? undefined : flags.document - 1;
  const options = { ...TASK, overwrite: flags.force, allowBroken: flags.force, document };
  try {
    await withRepository(flags.repo, (repository) =>
      repository[flags.package ? 'savePackage' : 'saveContent'](id, flags.out, options),
    );
    printSaved(flags.out, flags.json, id);
  } catch (caught) {
    const error = toSealbenchError(caught);
    if (error.code !== 'content-not-intact' && error.code !== 'content-unavailable') throw error;
    new ReportPrinter(flags.json).failure(flags.out, error, EXIT.invalid);
    printAside('  --package saves the file as it was received.');
  }
}

export async function bundle(id: string, flags: Flags & { out: string }): Promise<void> {
  const record = await withRepository(flags.repo, async (repository) => {
    await repository.exportBundle(id, flags.out, { ...TASK, overwrite: flags.force });
    return repository.record(id);
  });
  if (![record, ...record.checks].some(({ timestamp }) => timestamp))
    printAside(`Record ${id} has no timestamp, so the bundle cannot prove when the file was received.`);
  printSaved(flags.out, flags.json, id);
}
