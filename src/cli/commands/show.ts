import type { Command } from 'commander';

export function addShow(program: Command): void {
  program
    .command('show')
    .description('summarize a cost dataset, a schedule or another document, also inside a signed file')
    .argument('<file>', 'the file')
    .option('--json', 'print one JSON object')
    .action(async (file: string, flags: { json?: true }) => {
      const { show } = await import('../show/show.ts');
      await show(file, flags);
    });
}
