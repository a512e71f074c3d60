import type { Command } from 'commander';
import { unlessCancelled } from '../../core/base/task.ts';
import { interruption } from '../interruption.ts';
import { type ModuleFlags, moduleOf, moduleOption, storeOption } from '../options/key.ts';
import { print, printFields, printJson } from '../terminal.ts';

export function addDoctor(program: Command): void {
  program
    .command('doctor')
    .description('show drivers, readers, cards and roots, for a help desk')
    .addOption(moduleOption())
    .addOption(storeOption())
    .option('--json', 'print one JSON object')
    .action(diagnose);
}

async function diagnose({ json, ...flags }: ModuleFlags & { json?: true }): Promise<void> {
  const { doctor } = await import('../../core/doctor/doctor.ts');
  const diagnosis = await unlessCancelled(doctor({ module: moduleOf(flags) }), interruption);
  if (json) {
    printJson(diagnosis);
    return;
  }
  const { cardReadiness, diagnosisSections } = await import('../../core/doctor/sections.ts');
  for (const { title, fields } of diagnosisSections(diagnosis)) {
    print(title);
    printFields(fields);
    print('');
  }
  print(cardReadiness(diagnosis));
}
