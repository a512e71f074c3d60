// Opens XML files of 1 GiB in the real window, and times the first page and the jump to the end.
import { closeSync, mkdtempSync, openSync, rmSync, writeSync } from 'node:fs';
import { cpus, loadavg, tmpdir } from 'node:os';
import path from 'node:path';
import { _electron, type ElectronApplication } from 'playwright-core';
import { findElectron } from '../scripts/electron-runtime.mjs';

const SIZE = 1 << 30;
const RUNS = 5;
const MAX_SECONDS = 1;
/** As long as a quick user takes to pick the file. */
const CHOOSING_MILLISECONDS = 2000;

function writeReport(file: string, lineEnd: string): void {
  const record = `<Task><ID>1.2.3</ID><Name>Air vehicle</Name><Cost>1275000.50</Cost></Task>${lineEnd}`;
  const chunk = Buffer.from(record.repeat(10_000));
  const descriptor = openSync(file, 'w');
  writeSync(descriptor, `<?xml version="1.0"?>${lineEnd}<Report>${lineEnd}`);
  for (let size = 0; size < SIZE; size += chunk.length) writeSync(descriptor, chunk);
  writeSync(descriptor, '</Report>');
  closeSync(descriptor);
}

/** The seconds from an action until the frame after the one in which a text is in the preview. */
async function timeUntil(app: ElectronApplication, text: string, act: () => Promise<void>): Promise<number> {
  const page = await app.firstWindow();
  const startedAt = performance.now();
  await act();
  await page.waitForFunction(
    (wanted) =>
      [...document.querySelectorAll('pre[data-block]')].some(({ textContent }) =>
        textContent.includes(wanted),
      ),
    text,
  );
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
  return (performance.now() - startedAt) / 1000;
}

/** In a new window each time, so that no cache of Sealbench's helps. */
async function measure(executablePath: string, file: string, home: string): Promise<[number, number]> {
  const app = await _electron.launch({
    executablePath,
    args: [...(process.getuid?.() === 0 ? ['--no-sandbox'] : []), '.'],
    env: { ...process.env, SEALBENCH_HOME: home },
  });
  try {
    const page = await app.firstWindow();
    await page.getByRole('main').waitFor();
    await page.waitForTimeout(CHOOSING_MILLISECONDS);
    const first = await timeUntil(app, '<Report>', () =>
      app.evaluate(({ dialog, Menu }, chosen) => {
        dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [chosen] });
        Menu.getApplicationMenu()?.getMenuItemById('sign')?.click();
      }, file),
    );
    await page.getByRole('group', { name: 'Text of the file' }).focus();
    return [first, await timeUntil(app, '</Report>', () => page.keyboard.press('End'))];
  } finally {
    await app.close();
  }
}

const electron = process.env.SEALBENCH_TEST_ELECTRON || findElectron();
if (!electron) throw new Error('This benchmark needs Electron and a display.');
const folder = mkdtempSync(path.join(tmpdir(), 'sealbench-bench-'));
try {
  console.log(
    `1 GiB of XML, median of ${RUNS}; ${cpus().length} x ${cpus()[0]?.model ?? ''}; load ${loadavg()[0].toFixed(1)}`,
  );
  for (const [name, lineEnd] of Object.entries({ 'with line breaks': '\r\n', 'on one line': '' })) {
    const file = path.join(folder, 'report.xml');
    writeReport(file, lineEnd);
    const runs: [number, number][] = [];
    while (runs.length < RUNS) runs.push(await measure(electron, file, folder));
    const [first = NaN, end = NaN] = [0, 1].map(
      (at) => runs.map((run) => run[at]).sort((a, b) => a - b)[RUNS >> 1],
    );
    const isMet = first <= MAX_SECONDS;
    console.log(
      `${name.padEnd(18)} first page ${first.toFixed(2)} s (${isMet ? 'met' : 'MISSED'})  end ${end.toFixed(2)} s`,
    );
    if (!isMet) process.exitCode = 1;
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
