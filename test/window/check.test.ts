import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { verify } from '../../src/core/index.ts';
import { approvedPki } from '../support/approved.ts';
import { entriesOf, signatureXml, signedFile } from '../support/dcarc.ts';
import { newFile, newFolder, writeIn } from '../support/files.ts';
import { describeWith, SHARED } from '../support/needs.ts';
import { certify, smallPki } from '../support/pki.ts';
import { crlAt, crlOf } from '../support/revocation.ts';
import { tool } from '../support/run.ts';
import { serve } from '../support/server.ts';
import { homeTrusting } from '../support/trust.ts';
import { NO_CARD, openWindow, REPORT_CSV } from '../support/window.ts';
import { zip } from '../support/zip.ts';

const { ca, person } = smallPki();
const checksOf = async ({ page }) =>
  (await page.getByRole('list', { name: 'Checks' }).locator('li > span').allInnerTexts())
    .map((text) => text.trim())
    .join();

describeWith(['Electron', 'a display'], 'checking in the window', () => {
  test('shows an approved signer, each check, the chain and the raw signature, and saves the parts', async () => {
    const pki = await approvedPki();
    const file = pki.signedBy(pki.person, newFolder(), 'Cost report.csv');
    const out = newFolder();
    const window = await openWindow({ ...pki, args: [file] });
    await window.heading('Valid');
    await window.sees('Air vehicle');
    await window.sees('ECA Medium Hardware');
    expect(await checksOf(window)).toBe('Yes,Yes,Yes,Yes,Yes,Yes,Yes,Yes');
    await window.audit('valid');

    await window.tab('Certificates');
    await window.sees('Ends in a DoD or ECA root');
    await window.sees('Non-repudiation');
    await window.audit('certificates');
    await window.click('Example ECA Root');
    await window.sees(pki.root.sha256.replace(/.{8}(?!$)/g, '$& '));
    await window.tab('Raw signature');
    await window.sees('<SignatureValue>');
    await window.audit('raw-signature');

    await window.pick('Save the content', path.join(out, 'saved.csv'));
    await window.sees('Saved saved.csv');
    expect(readFileSync(path.join(out, 'saved.csv'), 'utf8')).toBe(REPORT_CSV);
    await window.click('More');
    await window.audit('save-more');
    await window.pick('a copy of the signed file', path.join(out, 'copy.dcarcsf'));
    await window.sees('Saved copy.dcarcsf');
    expect(readFileSync(path.join(out, 'copy.dcarcsf'))).toEqual(readFileSync(file));

    const scratch = path.join(pki.home, 'window/scratch');
    expect(readdirSync(scratch)).toHaveLength(1);
    await window.click('Start');
    await expect.poll(() => readdirSync(scratch), { timeout: 30_000 }).toEqual([]);
  });

  test('marks changed content, does not offer to save it, and shows names as text', async () => {
    const liar = certify('<b>Bold</b>\u202e', { issuer: ca });
    const window = await openWindow({
      args: [signedFile(entriesOf(signatureXml(liar), { content: REPORT_CSV, filename: 'report.csv' }))],
    });
    await window.heading('Invalid');
    await window.sees('No signature vouches for this content');
    await window.sees('<b>Bold</b>\\u202e');
    await window.sees('Air vehicle');
    expect(await checksOf(window)).toBe(`Yes,No${',Not checked'.repeat(6)}`);
    await window.audit('invalid');
    expect(await window.page.getByRole('button', { name: 'Save the content' }).count()).toBe(0);
    expect(
      await window.app.evaluate(
        ({ Menu }) => Menu.getApplicationMenu().getMenuItemById('save-content').enabled,
      ),
    ).toBe(false);
  });

  test('takes a ZIP file of signed files as a folder', async () => {
    const pki = await approvedPki();
    const signedBy = (...more) => readFileSync(pki.signedBy(pki.person, newFolder(), ...more));
    const good = { name: 'May/Cost.csv.dcarcsf', data: signedBy('Cost.csv') };
    const changed = { name: 'Schedule.csv.dcarcsf', data: signedBy('Schedule.csv', { later: 'other' }) };
    const litter = { name: '__MACOSX/May/._Cost.csv.dcarcsf', data: 'litter' };
    const file = newFile('delivery.zip', zip([good, changed, litter, { name: 'note.txt', data: 'hello' }]));
    const window = await openWindow({ ...pki, args: [...NO_CARD, file] });
    await window.heading('Checked 2 files');
    const verdicts = await window.page.locator('td:nth-child(2)').allInnerTexts();
    expect(verdicts.map((text) => text.trim())).toEqual(['Invalid', 'Valid']);
    await window.audit('zip-table');

    await window.click('Cost.csv.dcarcsf');
    await window.heading('Valid');
    await window.sees('Air vehicle');
    await window.sees('also holds "note.txt"');
    await window.audit('zip-member');
    const out = newFolder();
    await window.pick('Save the content', path.join(out, 'saved.csv'));
    await window.sees('Saved saved.csv');
    expect(readFileSync(path.join(out, 'saved.csv'), 'utf8')).toBe(REPORT_CSV);
    await window.click('More');
    await window.pick('a copy of the signed file', file);
    await window.sees('would replace its ZIP file');
    await window.click('More');
    await window.pick('a copy of the signed file', path.join(out, 'copy.dcarcsf'));
    await window.sees('Saved copy.dcarcsf');
    expect(readFileSync(path.join(out, 'copy.dcarcsf'))).toEqual(good.data);

    await window.click('All 2 files');
    await window.click('Keep all in the repository');
    await window.click('Cost.csv.dcarcsf');
    await window.heading('Valid when received');

    await window.drop([newFile('hidden.zip', zip([good, { ...changed, unlisted: true }]))]);
    await window.sees('cannot be unpacked here');
  });

  test('gathers double-clicked files in one instance and one table, the worst first', async () => {
    const pki = await approvedPki();
    const folder = newFolder();
    pki.signedBy(pki.revoked, folder, 'b Schedule.csv');
    pki.signedBy(pki.person, folder, 'c Changed.csv', { later: `${REPORT_CSV}1.5,Added,1,1,1` });
    writeIn(folder, 'd Plain.xml');
    const window = await openWindow({
      ...pki,
      args: [...NO_CARD, pki.signedBy(pki.person, newFolder(), 'a Cost.csv')],
    });
    await window.heading('Valid');
    expect(await window.launchAgain(folder, path.join(folder, 'e Gone.dcarcsf'))).toBe(0);
    await window.heading('Checked 5 files');
    expect(window.app.windows()).toHaveLength(1);
    const cells = async (column) =>
      (await window.page.locator(`td:nth-child(${column})`).allInnerTexts()).map((text) => text.trim());
    expect(await cells(2)).toEqual(['Invalid', 'Invalid', 'Not signed', 'Not checked', 'Valid']);
    expect(await cells(3)).toEqual([
      'Example Former Employee',
      'Claims to be Example Cost Analyst',
      '',
      '',
      'Example Cost Analyst',
    ]);
    await window.audit('table');

    const out = path.join(newFolder(), 'all.json');
    await window.click('Save report');
    await window.pick('report as JSON', out);
    await window.sees('Saved all.json');
    const lines = readFileSync(out, 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(lines.map(({ verdict, error }) => verdict ?? error.code)).toEqual([
      'valid',
      'invalid',
      'invalid',
      'unsigned',
      'file-missing',
    ]);

    await window.click('b Schedule');
    await window.sees('its key was compromised');
    expect(await checksOf(window)).toBe('Yes,Yes,Yes,Yes,Yes,No,Yes,Not checked');
    await window.audit('revoked');
    await window.click('All 5 files');
    await window.click('e Gone');
    await window.heading('Not checked');
    await window.audit('missing');
    await window.click('All 5 files');
    await window.click('d Plain');
    await window.heading('Not signed');
    await window.audit('unsigned');
    await window.click('Sign this file');
    await window.heading('Is this the right file?');
  });

  test('returns to a row far down a long table', async () => {
    const folder = newFolder();
    for (let number = 100; number <= 600; number++) writeIn(folder, `${number}.xml`);
    const window = await openWindow();
    await window.pick('Check signed files', folder);
    await window.heading('Checked 501 files');
    expect(await window.page.getByRole('row').count()).toBeLessThan(100);
    await window.page.getByRole('region', { name: 'Files' }).press('End');
    await window.click('600.xml');
    await window.click('All 501 files');
    await window.heading('Checked 501 files');
    expect(await window.page.evaluate(() => document.activeElement.textContent.trim())).toBe('600.xml');
  });

  test("fetches revocation data through the system's proxy", async () => {
    const origin = await serve();
    const revoked = certify('Test Signer', { issuer: ca, extensions: [crlAt(`${origin.url}/moved`)] });
    const proxy = await serve({
      [`${origin.url}/moved`]: (_body, response) =>
        void response.writeHead(302, { location: '/ca.crl' }).end(),
      [`${origin.url}/ca.crl`]: crlOf(ca, { revoked: [{ ...revoked, reason: 1 }] }),
    });
    const args = [
      `--proxy-server=${proxy.url}`,
      '--proxy-bypass-list=<-loopback>',
      signedFile(entriesOf(signatureXml(revoked))),
    ];
    const window = await openWindow({ args, home: await homeTrusting(ca) });
    await window.sees('its key was compromised');
    expect([proxy.requests.length, origin.requests.length]).toEqual([2, 0]);
  });

  test('says so when what was dropped holds no file', async () => {
    const window = await openWindow({ args: [newFolder()] });
    await window.sees('There is no file to open');
    await window.heading('Sealbench');
  });
});

describeWith(['Electron', 'a display', 'pdftotext'], 'the verification report', () => {
  test('is saved as PDF and as HTML, and never over the signed file', async () => {
    const file = signedFile(entriesOf(signatureXml(person)));
    const [pdf, html] = [newFile('report.pdf'), newFile('report.html')];
    const window = await openWindow({ args: [file] });
    await window.heading('Cannot be confirmed');
    await window.audit('indeterminate');
    await window.answer(pdf);
    await window.menu('save-report');
    await window.sees('Saved report.pdf');
    const text = String(tool('pdftotext', [pdf, '-']));
    for (const words of ['Cannot be confirmed', 'Test Signer', 'issuer-missing'])
      expect(text).toContain(words);

    await window.click('More');
    await window.pick('report as HTML', html);
    await window.sees('Saved report.html');
    expect(readFileSync(html, 'utf8')).toContain('Cannot be confirmed');
    await window.click('More');
    await window.pick('report as HTML', file);
    await window.sees('would replace');
    expect((await verify(file)).integrity).toBe('intact');
  });
});

describeWith(['Electron', 'a display', '../shared'], "other tools' files in the window", () => {
  test('opens one from the command line, and shows its signer and its image', async () => {
    const file = path.join(SHARED, 'data/images/basn6a16.png.dcarcsf');
    const window = await openWindow({ args: [file] });
    await window.sees((await verify(file)).summary);
    await expect.poll(() => window.page.getByRole('img').evaluate((image) => image.naturalWidth)).toBe(32);
  });
});
