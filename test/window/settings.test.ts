import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { entriesOf, signatureXml, signedFile } from '../support/dcarc.ts';
import { newFile, newFolder, writeIn } from '../support/files.ts';
import { describeWith, SOFTHSM } from '../support/needs.ts';
import { certify, inDays, smallPki } from '../support/pki.ts';
import { crlAt, crlOf } from '../support/revocation.ts';
import { serve } from '../support/server.ts';
import { PIN, softHsmWith } from '../support/softhsm.ts';
import { homeTrusting } from '../support/trust.ts';
import { NO_CARD, openWindow, REPORT_CSV, signForPractice } from '../support/window.ts';

const { root, ca, person } = smallPki();
const storedIn = (home) => JSON.parse(readFileSync(path.join(home, 'settings.json'), 'utf8'));

describeWith(['Electron', 'a display'], 'the settings in the window', () => {
  test('lead from a missing issuer to a verdict, by an import, a root and a proxy', async () => {
    const origin = await serve();
    const issuer = certify('Test CA', { ...ca, extensions: [crlAt(`${origin.url}/root.crl`)] });
    const signer = certify('Test Signer', { issuer, extensions: [crlAt(`${origin.url}/ca.crl`)] });
    const proxy = await serve({
      [`${origin.url}/root.crl`]: crlOf(root),
      [`${origin.url}/ca.crl`]: crlOf(ca),
    });
    const window = await openWindow({ args: [signedFile(entriesOf(signatureXml(signer)))] });
    await window.sees('is missing');
    await window.click('Open Settings');
    await window.pick('Import a bundle', newFile('bundle.pem', 'no certificate'));
    await window.page.getByRole('alert').getByText('bundle.pem').waitFor();
    await window.pick('Import a bundle', newFile('bundle.pem', root.pem + issuer.pem));
    await window.sees(/Imported 2 new.*Not trusted.*Test Root/);
    await window.page.keyboard.press('Escape');
    await window.sees('which is not a trusted root');

    await window.menu('settings');
    await window.pick('Trust a root', newFile('root.cer', root.der));
    await window.sees('"Test Root" is now trusted');
    await window.audit('settings-trust');
    await window.tab('Network');
    const address = window.page.getByLabel('Proxy address');
    await address.fill('proxy:8080');
    await address.press('Enter');
    await window.sees('must be an address that starts with');
    await address.fill(proxy.url);
    await address.press('Enter');
    await window.sees('Saved.');
    await window.audit('settings-network');
    await window.click('Close');
    await window.heading('Valid, not ECA or DoD');
    await window.audit('unapproved');
    expect([proxy.requests.length, origin.requests.length]).toEqual([2, 0]);

    await window.menu('settings');
    await window.click('Remove Test Root');
    await window.sees('Removed "Test Root"');
    await window.click('Close');
    await window.heading('Cannot be confirmed');
  });

  test('take revocation lists where there is no network', async () => {
    const home = await homeTrusting(root, ca);
    const window = await openWindow({ home, args: [signedFile(entriesOf(signatureXml(person)))] });
    await window.heading('Cannot be confirmed');
    await window.page.getByRole('button', { name: 'Open Settings' }).first().click();
    await window.pick('Import lists', newFile('ca.crl', crlOf(ca, { from: inDays(-9), to: inDays(-2) })));
    await window.sees('List issued 9 days ago, out of date');
    const folder = newFolder();
    for (const issuer of [root, ca]) writeIn(folder, `${issuer.commonName}.crl`, crlOf(issuer));
    await window.pick('Import a folder', folder);
    await window.sees('Imported 2 new');
    await window.audit('settings-lists');
    await window.click('Remove 1 replaced list');
    await window.sees('Removed 1 of the lists');
    await window.click('Close');
    await window.heading('Valid, not ECA or DoD');
  });

  test('keep the output folder and the theme for the next start', async () => {
    const out = newFolder();
    const first = await openWindow();
    await first.menu('settings');
    await first.tab('Signing');
    await first.pick('Choose a folder', out);
    await first.sees(out);
    await first.tab('Appearance');
    await first.page.getByLabel('Dark').check();
    await expect
      .poll(() => first.page.evaluate(() => matchMedia('(prefers-color-scheme: dark)').matches), {
        timeout: 30_000,
      })
      .toBe(true);
    await first.audit('settings-appearance');
    await first.app.close();
    expect(storedIn(first.home)).toEqual({ version: 1, outputFolder: out, theme: 'dark' });

    const second = await openWindow({
      home: first.home,
      args: [...NO_CARD, newFile('report.csv', REPORT_CSV)],
    });
    await signForPractice(second);
    await second.heading('Valid for practice only');
    expect(existsSync(path.join(out, 'report.csv.dcarcsf'))).toBe(true);
    expect(await second.app.evaluate(({ nativeTheme }) => nativeTheme.shouldUseDarkColors)).toBe(true);
  });

  test('show what the administrator has fixed, and hold the page to it', async () => {
    const policy = {
      version: 1,
      modules: [NO_CARD[1]],
      roots: [],
      offline: true,
      outputFolder: newFolder(),
      require: ['eca'],
    };
    const window = await openWindow({
      args: [newFile('report.csv', REPORT_CSV)],
      env: { SEALBENCH_POLICY: newFile('policy.json', JSON.stringify(policy)) },
    });
    await signForPractice(window);
    await window.sees('ECA certificate is required');
    expect(await window.page.getByRole('button', { name: 'Change' }).count()).toBe(0);
    await window.menu('settings');
    await window.tab('Signing');
    await window.sees('Set by your administrator');
    expect(await window.page.getByRole('button', { name: 'Add a driver' }).isDisabled()).toBe(true);
    await window.audit('settings-fixed');
    for (const call of [
      ['changeSettings', { offline: false }],
      ['addRoot', null],
      ['addDriver', null],
      ['clearOutputFolder', null],
    ])
      expect(
        await window.page.evaluate(([name, argument]) => globalThis.sealbench.request(name, argument), call),
      ).toMatchObject({ problem: { code: 'policy-forbids' } });
  });

  test.each([
    ['the one that the policy names', NO_CARD[1], 'No card software was found'],
    ['another', `${NO_CARD[1]}.other`, '--module cannot be used'],
  ])('hold --module against the policy: %s', async (_title, module, outcome) => {
    const window = await openWindow({
      args: ['--module', module, newFile('report.csv', REPORT_CSV)],
      env: {
        SEALBENCH_POLICY: newFile('policy.json', JSON.stringify({ version: 1, modules: [NO_CARD[1]] })),
      },
    });
    await window.click('Continue');
    await window.sees(outcome);
  });

  test('say what is wrong with a damaged settings file, and give no verdict', async () => {
    const home = newFolder();
    writeIn(home, 'settings.json', '{ "version": 1, "offline": "yes" }');
    const window = await openWindow({ home, args: [signedFile(entriesOf(signatureXml(person)))] });
    await window.heading('Not checked');
    await window.sees('"offline" must be true or false');
  });
});

describeWith(
  ['Electron', 'a display', 'the native addon', 'SoftHSM'],
  'a token with a driver of its own',
  () => {
    test('is found once its driver is named, is remembered, and shows in the diagnostics with no secret', async () => {
      const env = softHsmWith({ First: [certify('First Holder', { issuer: ca })], Second: [person] });
      const home = newFolder();
      writeIn(home, 'settings.json', JSON.stringify({ version: 1, modules: [NO_CARD[1]] }));
      const window = await openWindow({ env, home, args: [newFile('report.csv', REPORT_CSV)] });
      await window.click('Continue');
      await window.click('My card is not listed');
      await window.sees('no-driver.so');
      await window.pick('Add a driver', SOFTHSM);
      await window.sees('A card with a signing certificate was found');
      await window.audit('diagnostics');
      await window.click('Close');

      await window.sees('First Holder');
      expect(await window.page.getByLabel('PIN for').count()).toBe(0);
      await window.audit('two-cards');
      await window.page.getByLabel('Test Signer').check();
      await window.sees('is missing');
      await window.page.getByLabel('PIN for Second').fill(PIN);
      await window.page.keyboard.press('Enter');
      await window.sees('Saved as');
      await window.open(newFile('next.csv', REPORT_CSV));
      await window.click('Continue');
      await window.sees('PIN for Second');

      await window.menu('diagnostics');
      await window.click('Copy for the help desk');
      await window.sees('Copied');
      const copied = await window.app.evaluate(({ clipboard }) => clipboard.readText());
      for (const words of ['Electron', SOFTHSM, 'Second; certificates: 1', 'DoD roots'])
        expect(copied).toContain(words);
      expect(copied).not.toContain(PIN);
    });
  },
);
