import {
  appendFileSync,
  existsSync,
  readdirSync,
  rmSync,
  statSync,
  truncateSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { verify } from '../../src/core/index.ts';
import { approvedPki } from '../support/approved.ts';
import { entriesOf, signatureXml, signedFile } from '../support/dcarc.ts';
import { newFile, newFolder, writeIn } from '../support/files.ts';
import { describeWith } from '../support/needs.ts';
import { exportPkcs12, smallPki } from '../support/pki.ts';
import { until } from '../support/run.ts';
import { NO_CARD, openWindow, REPORT_CSV, signForPractice } from '../support/window.ts';

const { person } = smallPki();

describeWith(['Electron', 'a display'], 'signing in the window', () => {
  test('signs for practice on a first run, and says so before it replaces a signed file', async () => {
    const source = newFile('report.csv', REPORT_CSV);
    const window = await openWindow({ args: NO_CARD });
    await window.heading('Sealbench');
    await window.audit('home');
    await window.pick('Sign files', source);
    await window.sees('Air vehicle');
    await window.audit('preview');
    await window.click('Continue');
    await window.sees('No card software was found');
    await window.audit('no-card');
    await window.click('Back');
    await signForPractice(window);
    await window.heading('Valid for practice only');
    await window.sees('Do not upload');
    await window.audit('practice');

    await window.app.evaluate(
      ({ shell }) => (shell.showItemInFolder = (file) => (globalThis.revealed = file)),
    );
    await window.click('Show in folder');
    await expect.poll(() => window.app.evaluate(() => globalThis.revealed)).toBe(`${source}.dcarcsf`);

    await window.pick('Sign other files', source);
    await signForPractice(window, 'Sign and replace');
    await window.click('Check as a reviewer would');
    await window.heading('Valid for practice only');
    await window.sees('None: a practice identity');
  });

  test('takes a dropped folder, points out what is odd in it, and signs each file on its own', async () => {
    const folder = newFolder();
    const out = newFolder();
    writeIn(folder, 'a cost.csv', REPORT_CSV);
    writeIn(folder, 'b empty.xml', '');
    writeIn(folder, 'c schedule.xer', 'ERMHDR\t19.12\r\n%T\tTASK\r\n');
    writeIn(folder, '~$schedule.xer', 'the mark of a program that has it open');
    writeIn(folder, 'd what?.xml');
    const window = await openWindow({ args: NO_CARD });
    await window.heading('Sealbench');
    await window.drop([folder], () => window.audit('drop'));
    await window.heading('Sign 4 files');
    await window.sees('You have not yet looked at 2 of them');
    await window.drop([newFile('e\u202efdp.xml'), path.join(folder, 'a cost.csv')]);
    await window.heading('Sign 5 files');
    for (const [name, notice] of [
      ['b empty.xml', 'This file is empty. If it should'],
      ['e\\u202efdp.xml', 'Is this the right|Are these the right'],
      ['d what?.xml', 'Rename the file'],
      ['c schedule.xer', 'open in another program'],
    ]) {
      await window.click(name);
      await window.sees(new RegExp(notice));
    }
    await window.audit('batch');
    rmSync(path.join(folder, '~$schedule.xer'));
    await window.page.evaluate(() => dispatchEvent(new Event('focus')));
    await window.sees('ERMHDR');
    await window.page.getByText('Open elsewhere').waitFor({ state: 'hidden' });
    await window.click('b empty.xml');
    await window.click('Leave this file out');
    await window.click('Continue with 3 files');
    await window.pick('Change', out);
    await window.sees(out);
    await window.page.getByLabel('Practice signature').check();
    await window.click('Sign 3 files');
    await window.heading('Signed 3 files');
    await window.audit('batch-results');
    expect(readdirSync(out).sort()).toEqual([
      'a cost.csv.dcarcsf',
      'c schedule.xer.dcarcsf',
      'e\u202efdp.xml.dcarcsf',
    ]);
    expect((await verify(path.join(out, 'a cost.csv.dcarcsf'), window)).verdict).toBe('valid');
  });

  test('goes over a long list a few times, not once for each file, also when it is opened again', async () => {
    const folder = newFolder();
    const files = Array.from({ length: 200 }, (_, index) => writeIn(folder, `${100 + index}.xml`));
    const window = await openWindow({ args: NO_CARD });
    await window.heading('Sealbench');
    await window.page.evaluate(() => {
      globalThis.updates = 0;
      new MutationObserver((changes) => {
        if (changes.some(({ target }) => target.parentElement?.closest('nav'))) globalThis.updates++;
      }).observe(document.body, { subtree: true, childList: true, characterData: true });
    });
    const last = window.page.getByRole('button', { name: '299.xml' });
    await window.drop([folder]);
    await window.page.getByRole('button', { name: '100.xml' }).press('End');
    await last.getByText('bytes').waitFor();
    expect(await window.page.getByRole('listitem').count()).toBeLessThan(120);
    writeFileSync(files.at(-1), 'Changed meanwhile');
    await window.drop([folder]);
    await last.getByText('Changed').waitFor();
    await window.heading('Sign 200 files');
    expect(await window.page.evaluate(() => globalThis.updates)).toBeLessThan(40);
  });

  test.each([
    ['that grew', (file) => appendFileSync(file, '1.5,Added later,1,1,1'), 'Added later'],
    [
      'that kept its size and its date',
      (file) => {
        const { mtime } = statSync(file);
        writeFileSync(file, REPORT_CSV.replace('Air vehicle', 'Sea vehicle'));
        utimesSync(file, mtime, mtime);
      },
      'Sea vehicle',
    ],
  ])('shows a file again %s since its preview, and signs nothing', async (_title, change, news) => {
    const source = newFile('report.csv', REPORT_CSV);
    utimesSync(source, 1e9, 1e9);
    const other = writeIn(path.dirname(source), 'other.xml');
    const window = await openWindow({ args: [...NO_CARD, source, other] });
    await window.sees('Air vehicle');
    await window.click('other.xml');
    change(source);
    await signForPractice(window, 'Sign 2 files');
    await window.sees('has changed since it was shown');
    await window.sees(news);
    await window.snapshot('changed');
    expect(readdirSync(path.dirname(source))).toHaveLength(2);
    await signForPractice(window, 'Sign 2 files');
    await window.heading('Signed 2 files');
  });

  test('shows progress, can be cancelled in mid-batch, and holds files that come meanwhile', async () => {
    const folder = newFolder();
    const [small, large] = [writeIn(folder, 'a.xml'), writeIn(folder, 'b.bin', '')];
    truncateSync(large, 64 * 2 ** 30);
    const window = await openWindow({ args: [...NO_CARD, small, large] });
    await signForPractice(window, 'Sign 2 files');
    await window.sees('of 64 GB');
    await window.drop([newFolder()]);
    await window.sees('There is no file to open');
    await window.drop([newFile('late.csv', REPORT_CSV)]);
    await window.sees('1 more file came');
    await window.audit('progress');
    await window.click('Cancel');
    await window.heading('Signed 1 of 2 files');
    expect(readdirSync(folder)).toEqual(['a.xml', 'a.xml.dcarcsf', 'b.bin']);
    await window.click('Open now');
    await window.heading('late.csv');
  });

  test('gives the verdict on a file that carries a signature already', async () => {
    const window = await openWindow({
      args: [...NO_CARD, '--sign', signedFile(entriesOf(signatureXml(person), { content: 'changed' }))],
    });
    await window.sees('The signature that it already has: Invalid');
    await window.sees('The content was changed after it was signed');
    await window.snapshot('already-signed');
    await window.click('See the full check');
    await window.heading('Invalid');
  });
});

describeWith(['Electron', 'a display', 'openssl'], 'a certificate file in the window', () => {
  test('signs nothing where the user goes back while it is being checked', async () => {
    let answer;
    const answered = new Promise((resolve) => (answer = resolve));
    const pki = await approvedPki();
    const crl = pki.server.routes['/ca.crl'];
    pki.server.routes['/ca.crl'] = () => answered.then(() => crl);
    const source = newFile('report.csv', REPORT_CSV);
    const window = await openWindow({ ...pki, args: [...NO_CARD, source] });
    await window.click('Continue');
    await window.pick('Certificate file', exportPkcs12(pki.person, 'right'));
    await window.page.getByLabel('Password for').fill('right');
    await window.page.keyboard.press('Enter');
    await until(() => pki.server.requests.includes('/ca.crl'), 'the check to begin');
    await window.click('Back');
    answer();
    await until(() => readdirSync(path.join(pki.home, 'cache/v1')).length === 2, 'the check to end');
    // Had the first attempt gone on, this one would find its file in the way.
    await signForPractice(window);
    await window.heading('Valid for practice only');
  });

  test('says once that there is no network, and still signs', async () => {
    const pki = await approvedPki();
    for (const route of Object.keys(pki.server.routes)) delete pki.server.routes[route];
    const window = await openWindow({ ...pki, args: [...NO_CARD, newFile('report.csv', REPORT_CSV)] });
    await window.click('Continue');
    await window.pick('Certificate file', exportPkcs12(pki.person, 'right'));
    await window.page.getByLabel('Password for').fill('right');
    await window.page.keyboard.press('Enter');
    await window.sees('It is not known whether a certificate was revoked');
    await window.sees('You can still sign');
    await window.audit('no-network');
    await window.page.getByText('Which lists, and why').click();
    await window.sees(`${pki.server.url}/root.crl`);
    await window.page.getByRole('button', { name: 'Sign', exact: true }).click();
    await window.heading('Cannot be confirmed');
  });

  test('waits only once for a revocation server that is down, and asks it again for the next batch', async () => {
    const pki = await approvedPki();
    const crl = pki.server.routes['/ca.crl'];
    pki.server.routes['/ca.crl'] = () => new Promise(() => undefined);
    const window = await openWindow({ ...pki, args: [...NO_CARD, newFile('report.csv', REPORT_CSV)] });
    async function enterPassword() {
      await window.click('Continue');
      await window.pick('Certificate file', exportPkcs12(pki.person, 'right'));
      await window.page.getByLabel('Password for').fill('right');
      await window.page.keyboard.press('Enter');
    }
    await enterPassword();
    await window.sees('did not answer in time');
    await window.page.keyboard.press('Enter');
    await window.heading('Cannot be confirmed');
    expect(pki.server.requests.filter((route) => route === '/ca.crl')).toHaveLength(1);

    pki.server.routes['/ca.crl'] = crl;
    await window.open(newFile('next.csv', REPORT_CSV));
    await enterPassword();
    await window.heading('Valid');
  });

  test.each([
    ['new', []],
    ['old', ['-legacy']],
  ])('signs with %s encryption, to another place', async (_title, switches) => {
    const out = path.join(newFolder(), 'elsewhere');
    const window = await openWindow({ args: [...NO_CARD, newFile('report.csv', REPORT_CSV)] });
    await window.click('Continue');
    await window.pick('Certificate file', exportPkcs12(person, 'right', { switches }));
    await window.pick('Change', out);
    await window.sees('elsewhere.dcarcsf');
    for (const [password, outcome] of [
      ['wrong', 'not the password'],
      ['right', 'is missing'],
    ]) {
      await window.page.getByLabel('Password for').fill(password);
      await window.page.keyboard.press('Enter');
      await window.sees(outcome);
    }
    await window.audit('certificate-file');
    expect(existsSync(`${out}.dcarcsf`)).toBe(false);
    await window.page.keyboard.press('Enter');
    await window.heading('Cannot be confirmed');
    expect((await verify(`${out}.dcarcsf`)).signatures[0].sha256).toBe(person.sha256);
  });
});
