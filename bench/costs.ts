// Opens cost datasets of 500,000 value records, and of a tenth of that, in the real window.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { inDigits, LIMITS } from '../src/documents/common/limits.ts';
import { datasetZip, programTables } from '../test/support/cost-dataset.ts';
import type { Measure } from './support/measure.ts';
import { openInWindow } from './support/open-in-window.ts';
import { printBar, printMachine, printRow, printTimes } from './support/table.ts';

const RECORDS = 500_000;
const MAX_SECONDS = 3;
const MAX_MEGABYTES = 400;

const elementsOfCost = (dollars: number): object =>
  Object.fromEntries(
    ['LAB', 'MAT', 'ODC', 'SUB'].map((part) => [`Value_Dollars_${part}`, Math.round(dollars * 25) / 100]),
  );

const folder = mkdtempSync(path.join(tmpdir(), 'sealbench-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
const file = path.join(folder, 'costs.zip');

function measure(records: number, periods: number): Promise<Measure> {
  writeFileSync(
    file,
    datasetZip(programTables({ packages: records / periods / 2.5, periods, more: elementsOfCost })),
  );
  return openInWindow(file, folder, async (page) => {
    // This looks at each frame. A locator's own waiting looks only twice a second.
    await page.waitForFunction(() => document.querySelector('[role="treegrid"]'));
    await page.getByText(`${inDigits(records)} value records`).waitFor();
    await page.getByRole('treegrid').getByText('Air vehicle').waitFor();
  });
}

printMachine();
for (const periods of [100, 4]) {
  const [usual, large] = [await measure(RECORDS / 10, periods), await measure(RECORDS, periods)];
  printTimes(
    `${inDigits(RECORDS / periods / 2.5)} packages, ${periods} periods: its page`,
    large.seconds,
    MAX_SECONDS,
    1,
  );
  printBar('  its largest process', '', large.megabytes, MAX_MEGABYTES, 'MB');
  printTimes('  against a tenth of the records', large.seconds, usual.seconds, 10);
}

writeFileSync(file, datasetZip(programTables({ packages: LIMITS.datasetRecords / 250, periods: 100 })));
const { seconds, megabytes } = await openInWindow(
  file,
  folder,
  (page) => page.getByText('Datasets are summarized up to').waitFor({ timeout: 60_000 }),
  1,
);
printRow('Just past the limit: its files, and why', `${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB`);
process.exit();
