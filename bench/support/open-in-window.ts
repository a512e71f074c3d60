import { _electron, type Page } from 'playwright-core';
import { prepareElectron, SWITCHES } from './display.ts';
import { type Measure, median } from './measure.ts';

/** As long as a quick user takes to pick the file. */
const CHOOSING_MILLISECONDS = 1000;

/**
 * The median time from the menu command until `isShown` resolves and its frame is drawn, and the highest peak memory of
 * any process. In a new window each time, so that no cache of Sealbench's helps.
 */
export async function openInWindow(
  file: string,
  home: string,
  isShown: (page: Page) => Promise<unknown>,
  runs = 3,
): Promise<Measure> {
  const measures: Measure[] = [];
  while (measures.length < runs) measures.push(await once(file, home, isShown));
  return {
    seconds: median(measures.map(({ seconds }) => seconds)),
    megabytes: Math.max(...measures.map(({ megabytes }) => megabytes)),
  };
}

async function once(file: string, home: string, isShown: (page: Page) => Promise<unknown>): Promise<Measure> {
  const app = await _electron.launch({
    executablePath: await prepareElectron(),
    args: [...SWITCHES, '.'],
    env: { ...process.env, SEALBENCH_HOME: home },
  });
  try {
    const page = await app.firstWindow();
    await page.getByRole('main').waitFor();
    await page.waitForTimeout(CHOOSING_MILLISECONDS);
    const startedAt = performance.now();
    await app.evaluate(({ dialog, Menu }, chosen) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [chosen] });
      Menu.getApplicationMenu()?.getMenuItemById('sign')?.click();
    }, file);
    await isShown(page);
    await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
    const seconds = (performance.now() - startedAt) / 1000;
    const peaks = await app.evaluate(({ app }) =>
      app.getAppMetrics().map(({ memory }) => memory.peakWorkingSetSize),
    );
    return { seconds, megabytes: (Math.max(...peaks) * 1024) / 1e6 };
  } finally {
    await app.close();
  }
}
