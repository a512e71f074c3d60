import type { Command } from 'commander';
import { unlessCancelled } from '../../core/base/task.ts';
import { documentOption } from '../options/document.ts';
import { interruption } from '../interruption.ts';
import type { ShowFlags } from '../show/show.ts';

export function addShow(program: Command): void {
  program
    .command('show')
    .description(
      'summarize a cost dataset or a schedule, and say what a file hides; also inside a signed file',
    )
    .argument('<file>', 'the file')
    .addOption(documentOption())
    .option('--json', 'print one JSON object')
    .action(async (file: string, flags: ShowFlags) => {
      const { show } = await import('../show/show.ts');
      await unlessCancelled(show(file, flags), interruption);
    });
}
