import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { verify } from '../../src/core/index.ts';
import { newFile, newFolder, writeIn } from '../support/files.ts';
import { describeWith, VIRTUAL_CARD } from '../support/needs.ts';
import { cacOf, certify, inDays, smallPki } from '../support/pki.ts';
import { crlAt, crlOf } from '../support/revocation.ts';
import { serve } from '../support/server.ts';
import { homeTrusting } from '../support/trust.ts';
import { until } from '../support/run.ts';
import { PIN, quirkyModule, softHsmWith } from '../support/softhsm.ts';
import { CARD_PIN, useVirtualReader } from '../support/virtual-card.ts';
import { openWindow, REPORT_CSV } from '../support/window.ts';

const { root, ca, person } = smallPki();

async function atPinPrompt({
  sources = [newFile('Cost report Q3.csv', REPORT_CSV)],
  args = [],
  ...options
} = {}) {
  const window = await openWindow({ ...options, args: [...args, ...sources] });
  await window.sees('Systems engineering');
  await window.click('Continue');
  return { ...window, source: sources[0] };
}

describeWith(['Electron', 'a display', ...VIRTUAL_CARD], 'the window with a CAC', () => {
  const insertCard = useVirtualReader();
  const HOLDER = 'TEST.CARD.HOLDER.1234567890';
  const cac = cacOf(HOLDER, ca);

  test('goes from choosing a file to a valid result', async () => {
    const server = await serve({ '/ca.crl': crlOf(ca), '/root.crl': crlOf(root) });
    const issuer = certify('Test CA', { ...ca, extensions: [crlAt(`${server.url}/root.crl`)] });
    const card = await insertCard(cacOf(HOLDER, issuer, { extensions: [crlAt(`${server.url}/ca.crl`)] }));
    const home = await homeTrusting(root, issuer);
    const window = await atPinPrompt({ home });
    await window.sees('not an ECA or DoD certificate');
    await window.audit('pin');
    await window.enterPin(CARD_PIN);
    await window.heading('Valid, not ECA or DoD');
    await window.audit('signed');
    expect([card.events('signed'), server.requests]).toEqual([['signed with 9c'], ['/root.crl', '/ca.crl']]);
    expect(await verify(`${window.source}.dcarcsf`, { home })).toMatchObject({
      verdict: 'valid',
      content: { name: 'Cost report Q3.csv' },
    });
  });

  test('shows the inserted card on the start page, and when its certificate expires', async () => {
    const card = await insertCard(cacOf(HOLDER, ca, { to: inDays(10.5) }));
    const window = await openWindow();
    await window.sees(HOLDER);
    await window.sees('in 10 days. Renew it soon');
    await window.audit('home-card');
    await card.remove();
    await window.sees('Insert your card');
  });

  test('asks for no PIN for a certificate that may not sign', async () => {
    await insertCard(cacOf(HOLDER, ca, { to: inDays(-1) }));
    const window = await atPinPrompt();
    await window.sees('Have it renewed');
    await window.audit('refused');
    expect(await window.page.getByLabel('PIN for').count()).toBe(0);
  });

  test("does not move to a colleague's card when the chosen one is pulled", async () => {
    const card = await insertCard(cac);
    const window = await atPinPrompt();
    await window.sees('PIN for');
    await Promise.all([card.remove(), insertCard(cacOf('COLLEAGUE', ca), 1)]);
    await window.sees('COLLEAGUE');
    await window.sees('The card was removed');
    expect(await window.page.getByLabel('PIN for').count()).toBe(0);
  });

  test('spends one try for each wrong PIN, none for a short one, and the last only on consent', async () => {
    const card = await insertCard(cac);
    const window = await atPinPrompt();
    await window.enterPin('12');
    await window.sees('too short');
    await window.enterPin('000000');
    await window.sees('That used one try');
    await window.enterPin('000000');
    await window.sees('Last try');
    await window.audit('last-try');
    await window.enterPin(CARD_PIN);
    expect(await window.page.getByRole('button', { name: 'Sign', exact: true }).isDisabled()).toBe(true);
    expect(card.events('pin')).toEqual(['pin wrong, 2 left', 'pin wrong, 1 left']);

    await window.page.getByLabel('I am sure of my PIN').check();
    await window.enterPin(CARD_PIN);
    await window.sees('Saved as');
  });

  test('shows a card as it comes and goes, and forgets the PIN that was typed for it', async () => {
    const window = await atPinPrompt();
    await window.sees('Insert your card');
    await window.audit('insert-card');
    const card = await insertCard(cac);
    await window.page.getByLabel('PIN for').fill(CARD_PIN);
    await card.remove();
    await window.sees('The card was removed');
    await window.audit('removed');
    await insertCard(cac);
    expect(await window.page.getByLabel('PIN for').inputValue()).toBe('');
    await window.enterPin(CARD_PIN);
    await window.sees('Saved as');
    expect(existsSync(`${window.source}.dcarcsf`)).toBe(true);
  });

  test('keeps what was signed when the card is pulled in mid-batch, and signs the rest once it is back', async () => {
    const folder = newFolder();
    const sources = Array.from({ length: 12 }, (_, index) =>
      writeIn(folder, `${index + 10}.csv`, REPORT_CSV),
    );
    const signedCount = () => readdirSync(folder).filter((name) => name.endsWith('.dcarcsf')).length;
    const card = await insertCard(cac);
    const window = await atPinPrompt({ sources });
    await window.enterPin(CARD_PIN);
    await until(() => signedCount() > 0, 'the first signed file');
    await card.remove();
    await window.sees(/Signed \d+ of 12 files/);
    await window.audit('pulled');
    expect(readdirSync(folder)).toHaveLength(12 + signedCount());
    const left = 12 - signedCount();

    const again = await insertCard(cac);
    await window.click('Sign the other');
    await window.click('Continue');
    await window.enterPin(CARD_PIN);
    await window.click('Check as a reviewer would');
    expect([signedCount(), again.events('signed').length]).toEqual([12, left]);
    expect([...card.events('pin wrong'), ...again.events('pin wrong')]).toEqual([]);
  });
});

describeWith(
  ['Electron', 'a display', 'the native addon', 'SoftHSM', 'cc'],
  'the window with a faulty driver',
  () => {
    const token = softHsmWith({ Token: [person] });
    async function signOn(quirk) {
      const { module, env, calls } = quirkyModule(quirk);
      const window = await atPinPrompt({ args: ['--module', module], env: { ...token, ...env } });
      await window.enterPin(PIN);
      await until(() => calls().includes('hash and sign'), 'the driver to be called');
      return { ...window, files: () => readdirSync(path.dirname(window.source)) };
    }

    test('offers a login to a token that shows its certificates only then, and signs on its PIN pad', async () => {
      const hidden = softHsmWith(
        { 'ECA token': [person] },
        { hidden: ['ECA token'], alwaysAuthenticate: true },
      );
      const { module, env, calls } = quirkyModule('pin-pad');
      const window = await atPinPrompt({ args: ['--module', module], env: { ...hidden, ...env } });
      await window.click('Log in to look…');
      await window.sees("The reader or the card's software will ask");
      await window.audit('login-on-pad');
      expect(calls()).toEqual([]);
      await window.page.getByRole('button', { name: 'Log in', exact: true }).click();
      await window.sees('For signing');
      await window.audit('pin-pad');
      await window.page.getByRole('button', { name: 'Sign', exact: true }).click();
      await window.sees('Saved as');
      expect(calls()).toEqual([
        'login on the pad',
        'login on the pad',
        'hash and sign',
        'signature login on the pad',
      ]);
    });

    test('spends one try on a wrong PIN for such a token, and offers no second login to an empty one', async () => {
      const { module, env, calls } = quirkyModule('none');
      const window = await atPinPrompt({
        args: ['--module', module],
        env: { ...softHsmWith({ Empty: [] }), ...env },
      });
      const logIn = async (pin) => {
        await window.page.getByLabel('PIN to log in to').fill(pin);
        await window.page.keyboard.press('Enter');
      };
      await window.click('Log in to look…');
      await logIn('000000');
      await window.sees('That used one try');
      await window.audit('login-to-list');
      await logIn(PIN);
      await window.sees('holds no personal certificate');
      expect(calls()).toEqual(['login', 'login']);
    });

    test('after a login, asks for the PIN of that token and not of the card beside it', async () => {
      const both = softHsmWith(
        { Hidden: [person], Other: [certify('Colleague', { issuer: ca })] },
        { hidden: ['Hidden'] },
      );
      const { module, env, calls } = quirkyModule('none');
      const window = await atPinPrompt({ args: ['--module', module], env: { ...both, ...env } });
      await window.sees('Log in to look…');
      expect(await window.page.getByLabel('PIN for').count()).toBe(0);
      await window.audit('login-offer');
      await window.page.getByLabel('Colleague').check();
      await window.sees('PIN for Other');
      await window.click('Log in to look…');
      await window.page.getByLabel('PIN to log in to').fill(PIN);
      expect(await window.page.getByLabel('PIN for').count()).toBe(0);
      await window.page.keyboard.press('Enter');
      await window.sees('PIN for Hidden');
      expect(calls()).toEqual(['login']);
    });

    test('survives its crash', async () => {
      const window = await signOn('crash');
      await window.sees('crashed');
      expect(window.files()).toHaveLength(1);
    });

    test('can be cancelled while it hangs', async () => {
      const window = await signOn('hang');
      await window.audit('signing');
      await window.click('Cancel');
      await window.sees('Cancelled');
      expect(window.files()).toHaveLength(1);
    });

    test('stays usable while it hangs on loading', async () => {
      const { module, env } = quirkyModule('hang-on-load');
      const window = await atPinPrompt({ args: ['--module', module], env: { ...token, ...env } });
      await window.sees('Looking for your card');
      await window.page.getByLabel('Practice signature').check();
      await window.page.getByRole('button', { name: 'Sign', exact: true }).click();
      await window.heading('Valid for practice only');
    });

    test('can be closed while it hangs, and leaves no partial file', async () => {
      const window = await signOn('hang');
      expect(window.files()).toHaveLength(2);
      const closed = window.app.waitForEvent('close');
      await window.app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
      await closed;
      expect(window.files()).toHaveLength(1);
    });
  },
);
