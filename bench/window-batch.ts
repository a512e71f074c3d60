// Signs 300 reports in the window, beside the command with the same key and settings. The window's time runs
// from the password to the drawn results, less the user's own click past the certificate's warnings.
import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { _electron, type Page } from 'playwright-core';
import { prepareElectron, SWITCHES } from './support/display.ts';
import { compare, median } from './support/measure.ts';
import { writeReport } from './support/report-xml.ts';
import { printMachine, printRow, printTimes } from './support/table.ts';
import { COMMAND, openWorkshop, PASSWORD } from './support/workshop.ts';

const RUNS = Number(process.env.RUNS ?? 5);
const FILES = 300;

const executablePath = await prepareElectron();
const { at, save, p12 } = openWorkshop();
const [reports, signed] = [at('reports'), at('signed')];
const settings = { roots: [at('root.pem')], offline: true, revocation: false, outputFolder: signed };
save('settings.json', JSON.stringify({ version: 1, ...settings }));
mkdirSync(reports);
for (let seed = 0; seed < FILES; seed++) writeReport(`${reports}/${seed}.xml`, 200_000, seed);
const clear = (): void => rmSync(signed, { recursive: true, force: true });

/** Clicks, and waits for an element with that text. By the page's own clock, so that no polling is counted. */
function secondsAfter(page: Page, button: string, selector: string, text: string): Promise<number> {
  return page.evaluate(`new Promise((resolve) => {
    const find = (selector, text) => [...document.querySelectorAll(selector)].find((each) => each.textContent.includes(text));
    const start = performance.now();
    const watcher = new MutationObserver(() => {
      if (!find('${selector}', '${text}')) return;
      watcher.disconnect();
      requestAnimationFrame(() => resolve((performance.now() - start) / 1000));
    });
    watcher.observe(document.body, { subtree: true, childList: true, attributes: true });
    find('button', '${button}').click();
  })`);
}

async function inWindow(): Promise<{ opening: number; signing: number }> {
  clear();
  const app = await _electron.launch({ executablePath, args: [...SWITCHES, '.', '--module', at('none.so')] });
  const page = await app.firstWindow();
  const answer = (file: string): Promise<void> =>
    app.evaluate(({ dialog }, chosen) => {
      dialog.showOpenDialog = () => Promise.resolve({ canceled: false, filePaths: [chosen] });
    }, file);
  await page.getByText('No card software').waitFor();
  await answer(reports);
  const opening = await secondsAfter(page, 'Open a folder', 'button:enabled', 'Continue');
  await page.getByRole('button', { name: 'Continue' }).click();
  await answer(p12);
  await page.getByRole('button', { name: 'Certificate file' }).click();
  await page.getByLabel('Password for').fill(PASSWORD);
  const checking = await secondsAfter(page, `Sign ${FILES}`, '.notice', 'revo');
  const signing = await secondsAfter(page, `Sign ${FILES}`, 'h2', `Signed ${FILES} files`);
  await app.close();
  if (readdirSync(signed).length !== FILES) throw new Error('The window did not sign every file.');
  return { opening, signing: checking + signing };
}

const command = [...COMMAND, 'sign', reports, '--out', `${signed}/`, '--p12', p12, '--pin-env', 'PASSWORD'];
const rounds = [];
for (let run = 0; run < RUNS; run++) {
  const [{ seconds }] = compare([{ command, expected: `${FILES} valid`, prepare: clear }], 1);
  rounds.push({ command: seconds, ...(await inWindow()) });
}
const middle = (name: keyof (typeof rounds)[number]): number => median(rounds.map((round) => round[name]));
printMachine();
printTimes('Sign 300 in the window, against the command', middle('signing'), middle('command'), 1.25);
printRow('  opening their folder before that', `${middle('opening').toFixed(3)} s`);
process.exit();
