import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { approvedPki } from '../support/approved.ts';
import { newFolder, writeIn } from '../support/files.ts';
import { describeWith, SOFTHSM } from '../support/needs.ts';
import { PIN, softHsmWith } from '../support/softhsm.ts';
import { NO_CARD, openWindow, REPORT_CSV } from '../support/window.ts';

const focused = (page) => page.evaluate(() => document.activeElement.textContent.trim());

/** Presses Tab until the control has the focus, which must show, and then Enter. */
async function press({ page }, name) {
  const control = page.getByRole('button', { name }).first();
  await control.and(page.locator(':enabled')).waitFor();
  for (let tabs = 0; !(await control.evaluate((element) => element === document.activeElement)); tabs++) {
    expect(tabs, `Tab never reaches ${name}`).toBeLessThan(40);
    await page.keyboard.press('Tab');
  }
  expect(await control.evaluate((element) => getComputedStyle(element).outlineStyle)).not.toBe('none');
  await page.keyboard.press('Enter');
}

describeWith(['Electron', 'a display', 'the native addon', 'SoftHSM'], 'the keyboard alone', () => {
  test('signs two files with a token, checks them, saves one and visits the settings', async () => {
    const pki = await approvedPki();
    const folder = newFolder();
    const window = await openWindow({
      ...pki,
      args: ['--module', SOFTHSM],
      env: softHsmWith({ Token: [pki.person] }),
    });
    const { page } = window;
    await window.answer([writeIn(folder, 'a.csv', REPORT_CSV), writeIn(folder, 'b.txt', 'The second file')]);
    await press(window, 'Sign files');
    await press(window, 'a.csv');
    await page.keyboard.press('ArrowDown');
    await window.sees('The second file');
    await press(window, 'Continue');
    await window.sees('Approved: ECA Medium Hardware');
    await page.keyboard.type(PIN);
    await page.keyboard.press('Enter');
    await window.sees('Upload the 2 .dcarcsf files');
    expect(await focused(page)).toBe('Signed 2 files');

    await press(window, 'Check as a reviewer would');
    await window.heading('Checked 2 files');
    await press(window, 'a.csv.dcarcsf');
    await window.heading('Valid');
    expect(await focused(page)).toBe('Valid');
    await page.keyboard.press('Tab');
    await page.keyboard.press('Tab');
    await page.keyboard.press('ArrowRight');
    await press(window, 'Example ECA 1');
    await window.heading('Example ECA 1');
    await window.answer(path.join(folder, 'saved.csv'));
    await press(window, 'Save the content');
    await window.sees('Saved saved.csv');
    expect(readFileSync(path.join(folder, 'saved.csv'), 'utf8')).toBe(REPORT_CSV);

    await press(window, 'Settings');
    await window.sees('Import a bundle');
    await page.keyboard.press('Escape');
    await expect.poll(() => focused(page)).toBe('Settings');
    await press(window, 'All 2 files');
    await expect.poll(() => focused(page)).toBe('a.csv.dcarcsf');
  });
});

describeWith(['Electron', 'a display'], 'a small screen', () => {
  test.each([
    ['1280 by 720', 1, 'none'],
    ['200% zoom', 2, 'none'],
    ['high contrast', 1, 'active'],
  ])('shows each screen whole at %s', async (title, zoom, forcedColors) => {
    const pki = await approvedPki();
    const folder = newFolder();
    const window = await openWindow({ ...pki, args: NO_CARD });
    const { page } = window;
    await window.heading('Sealbench');
    // Less Windows' taskbar.
    await window.resize(1280, 680, zoom);
    await page.emulateMedia({ forcedColors, colorScheme: forcedColors === 'active' ? 'dark' : 'light' });
    await page.waitForFunction((width) => innerWidth <= width, 1280 / zoom);
    async function fits(screen) {
      await window.snapshot(`${title} ${screen}`);
      const [wide, high] = await page.evaluate(() => {
        const { scrollWidth, clientWidth, scrollHeight, clientHeight } = document.documentElement;
        return [scrollWidth - clientWidth, scrollHeight - clientHeight];
      });
      expect([wide, zoom === 1 ? high : 0], screen).toEqual([0, 0]);
    }

    await fits('home');
    await window.open([
      writeIn(folder, `${'A long name '.repeat(12)}.csv`, REPORT_CSV),
      writeIn(folder, 'b.xml'),
    ]);
    await window.sees('Air vehicle');
    await fits('preview');
    await window.click('Continue');
    await page.getByLabel('Practice signature').check();
    await fits('key');
    await window.click('Sign 2 files');
    await window.heading('Signed 2 files');
    await fits('results');
    await window.menu('home');
    await window.pick('Check signed files', [
      pki.signedBy(pki.person, folder, 'c.csv'),
      pki.signedBy(pki.revoked, folder, 'd.csv'),
    ]);
    await window.heading('Checked 2 files');
    await fits('table');
    await window.click('c.csv');
    await window.sees('Air vehicle');
    await fits('verdict');
    await window.tab('Certificates');
    await fits('certificates');
    await window.click('Settings');
    await window.sees('Import a bundle');
    await fits('settings');
  });
});
