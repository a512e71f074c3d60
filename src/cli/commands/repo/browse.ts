import { changedRecords } from '../../../core/repository/ledger.ts';
import type { RecordFilter } from '../../../core/repository/types.ts';
import { ReportPrinter } from '../../report/printer.ts';
import { print, printJson } from '../../terminal.ts';
import { type Flags, TASK, withRepository } from './open.ts';
import { printRecord, printRow, printSaved } from './printing.ts';

type ListFlags = Flags & Omit<RecordFilter, 'text' | 'before'> & { to?: Date; limit?: number; csv?: string };

export function list(words: string[], flags: ListFlags): Promise<void> {
  const { name, signer, verdict, approval, from, to: before, limit, csv, json } = flags;
  const filter = { text: words.join(' '), name, signer, verdict, approval, from, before };
  return withRepository(flags.repo, async (repository) => {
    if (csv !== undefined) {
      await repository.exportCsv(csv, filter, { ...TASK, overwrite: flags.force });
      printSaved(csv, flags.json);
      return;
    }
    const page = limit === undefined ? undefined : await repository.list({ ...filter, limit });
    let count = 0;
    for await (const record of page?.records.reverse() ?? repository.listAll(filter, TASK)) {
      if (json) printJson(record);
      else printRow(record);
      count++;
      await outputTaken();
    }
    if (page?.damaged.length) throw changedRecords(page.damaged);
    if (!json) print(`Records: ${count}${page && page.total > count ? ` of ${page.total}` : ''}`);
  });
}

export async function show(id: string, flags: Flags): Promise<void> {
  const printer = new ReportPrinter(flags.json);
  printRecord(printer, await withRepository(flags.repo, (repository) => repository.record(id)), flags.json);
  printer.finish();
}

/** Keeps a long list from piling up in memory behind a slow reader. */
async function outputTaken(): Promise<void> {
  if (process.stdout.writableNeedDrain) await new Promise((resolve) => process.stdout.write('', resolve));
}
