import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import axe from 'axe-core';
import { _electron } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import { PINNED_ROOTS } from '../../src/core/trust/store/pinned-roots.ts';
import { newFolder } from './files.ts';
import { ROOT } from './needs.ts';

const WCAG_22_AA = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa'];
const SWITCHES = process.getuid?.() === 0 ? ['--no-sandbox'] : [];

/** No installed driver is asked, so a developer's own card stays out of it. */
export const NO_CARD = ['--module', path.join(newFolder(), 'no-driver.so')];

/** The real workstation in real Electron. Only the system's dialogs are answered by the test. */
export async function openWindow({ args = [], env = {}, home = newFolder(), program = ROOT } = {}) {
  const executablePath = process.env.SEALBENCH_TEST_ELECTRON;
  const environment = { ...process.env, SEALBENCH_HOME: home, ...env };
  // Left alone, Playwright would force the light theme.
  const app = await _electron.launch({
    executablePath,
    args: [...SWITCHES, program, ...args],
    env: environment,
    colorScheme: null,
  });
  const page = await app.firstWindow();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  onTestFinished(async ({ task }) => {
    if (task.result.state === 'fail' && !page.isClosed()) console.error(await page.innerText('body'));
    await app.close();
    expect(errors).toEqual([]);
  });

  const click = (name) => page.getByRole('button', { name }).first().click();
  /** What the user will pick in the next dialog. */
  const answer = (files) =>
    app.evaluate(({ dialog }, filePaths) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths });
      dialog.showSaveDialog = async () => ({ canceled: false, filePath: filePaths[0] });
      dialog.showMessageBox = async () => ({ response: 0 });
    }, [files].flat());
  const menu = async (command) => {
    const choose = ({ Menu }, id) => {
      const item = Menu.getApplicationMenu().getMenuItemById(id);
      if (item.enabled) item.click();
      return item.enabled;
    };
    await expect.poll(() => app.evaluate(choose, command), { timeout: 30_000 }).toBe(true);
  };
  const save = async (name) => {
    const folder = process.env.SEALBENCH_SCREENSHOTS;
    if (!folder) return;
    mkdirSync(folder, { recursive: true });
    // Playwright's own picture is cut wrongly under zoom.
    await page.evaluate(
      () => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))),
    );
    const picture = await app.evaluate(async ({ BrowserWindow }) =>
      (await BrowserWindow.getAllWindows()[0].capturePage()).toPNG().toString('base64'),
    );
    writeFileSync(path.join(folder, `${name}.png`), picture, 'base64');
  };

  return {
    app,
    page,
    home,
    click,
    answer,
    menu,
    sees: (text) => page.getByText(text).first().waitFor(),
    heading: (name) => page.getByRole('heading', { name, exact: true }).waitFor(),
    tab: (name) => page.getByRole('tab', { name }).click(),

    /** Presses a button that opens a dialog, and picks the files there. */
    async pick(button, files) {
      await answer(files);
      await click(button);
    },

    async enterPin(pin) {
      await page.getByLabel('PIN for').fill(pin);
      await page.getByText('Checking the certificate').waitFor({ state: 'hidden' });
      await page.keyboard.press('Enter');
    },

    /** Opens files to sign, in place of what is showing. */
    async open(files) {
      const before = await page.$('main');
      await answer(files);
      await menu('sign');
      await before?.waitForElementState('hidden');
    },

    /** As from Explorer: the browser's own input, which the page could not make up. */
    async drop(files, beforeLettingGo = () => undefined) {
      const input = await page.context().newCDPSession(page);
      const drag = (type) =>
        input.send('Input.dispatchDragEvent', {
          type,
          x: 300,
          y: 300,
          data: { items: [], files, dragOperationsMask: 1 },
        });
      await drag('dragEnter');
      await drag('dragOver');
      await page.getByText('Drop files here', { exact: true }).waitFor();
      await beforeLettingGo();
      await drag('dragOver');
      await drag('drop');
    },

    /** Starts Sealbench again, as a double-click does. Gives that process's exit code. */
    async launchAgain(...more) {
      const second = spawn(executablePath, [...SWITCHES, program, ...more], {
        env: environment,
        stdio: 'ignore',
      });
      return (await once(second, 'exit'))[0];
    },

    resize: (width, height, zoom = 1) =>
      app.evaluate(
        ({ BrowserWindow }, size) => {
          const [window] = BrowserWindow.getAllWindows();
          window.setSize(size.width, size.height);
          window.webContents.setZoomFactor(size.zoom);
        },
        { width, height, zoom },
      ),

    /** Saves a picture where SEALBENCH_SCREENSHOTS names a folder. */
    snapshot: save,

    /** Holds what is showing to WCAG 2.2 AA in both themes. With a name, also saves a picture of each. */
    async audit(name) {
      for (const colorScheme of ['dark', 'light']) {
        await page.emulateMedia({ colorScheme });
        if (name) await save(colorScheme === 'dark' ? `${name}-dark` : name);
        for (const frame of page.frames()) {
          if (!(await frame.evaluate(() => 'axe' in window))) await frame.evaluate(axe.source);
          const violations = await frame.evaluate(async (runOnly) => {
            const found = await window.axe.run({
              runOnly,
              iframes: false,
              preload: false,
              resultTypes: ['violations'],
            });
            return found.violations.flatMap(({ id, nodes }) =>
              nodes.map((node) => `${id}: ${node.html.slice(0, 200)} ${node.failureSummary}`),
            );
          }, WCAG_22_AA);
          expect(violations, `${name ?? 'this screen'}, ${colorScheme}`).toEqual([]);
        }
      }
    },
  };
}

/** A copy of the built program in which a test's root stands in for a pinned ECA root. The product has no such switch. */
export function programPinning(root) {
  const folder = newFolder();
  cpSync(path.join(ROOT, 'dist/app'), path.join(folder, 'dist/app'), { recursive: true });
  cpSync(path.join(ROOT, 'package.json'), path.join(folder, 'package.json'));
  symlinkSync(path.join(ROOT, 'node_modules'), path.join(folder, 'node_modules'), 'junction');
  const { sha256 } = PINNED_ROOTS.find(({ program }) => program === 'eca');
  for (const name of readdirSync(path.join(folder, 'dist/app')).filter((each) => each.endsWith('.cjs'))) {
    const script = path.join(folder, 'dist/app', name);
    writeFileSync(script, readFileSync(script, 'utf8').replaceAll(sha256, root.sha256));
  }
  return folder;
}

export async function signForPractice(window, button = 'Sign') {
  await window.click('Continue');
  await window.page.getByLabel('Practice signature').check();
  await window.page.getByRole('button', { name: button, exact: true }).click();
}

export const REPORT_CSV = [
  'WBS,Element,Planned,Earned,Actual',
  '1.1,Air vehicle,1250000,1190000,1275000',
  '1.2,Systems engineering,430000,430000,411500',
  '1.3,Program management,215000,215000,221300',
  '1.4,Test and evaluation,380000,342000,356750',
  '',
].join('\r\n');
