import { mkdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { newFile, newFolder } from '../support/files.ts';
import { describeWith } from '../support/needs.ts';
import { certify, exportPkcs12 } from '../support/pki.ts';
import { tool } from '../support/run.ts';
import { serve, serveAskingForCertificate } from '../support/server.ts';
import { NO_CARD, openWindow, REPORT_CSV } from '../support/window.ts';

describeWith(['Electron', 'a display'], 'the page', () => {
  test('has the bridge and nothing else, and can go nowhere', async () => {
    const server = await serve();
    const { app, page, heading } = await openWindow();
    await heading('Sealbench');
    const preferences = await app.evaluate(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
    );
    expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
    expect(
      await page.evaluate(() => [typeof require, typeof process, ...Object.keys(window.sealbench)]),
    ).toEqual(['undefined', 'undefined', 'request', 'on']);
    expect(await page.evaluate((url) => window.open(url), server.url)).toBeNull();
    expect(
      await page.evaluate(
        (url) =>
          fetch(url).then(
            () => 'fetched',
            () => 'refused',
          ),
        server.url,
      ),
    ).toBe('refused');

    const address = page.url();
    await app.evaluate(({ BrowserWindow }) => {
      globalThis.wasPrevented = new Promise((resolve) =>
        BrowserWindow.getAllWindows()[0].webContents.once('will-navigate', (event) =>
          resolve(event.defaultPrevented),
        ),
      );
    });
    await page.evaluate((url) => void (location.href = url), server.url);
    expect(await app.evaluate(() => globalThis.wasPrevented)).toBe(true);
    expect([page.url(), server.requests]).toEqual([address, []]);
  });

  test('can name a file only by a handle, and only for what it was chosen for', async () => {
    const file = newFile('report.csv', REPORT_CSV);
    const { page, heading, answer } = await openWindow({ args: NO_CARD });
    await heading('Sealbench');
    const request = (...call) =>
      page.evaluate(([name, argument]) => window.sealbench.request(name, argument), call);
    await answer(file);
    const { id } = (await request('chooseFiles', 'sign')).result.files[0];
    const { id: keyFile } = (await request('chooseKeyFile', null)).result;
    await request('examine', id);
    const overItself = {
      files: [{ source: id, destination: id, overwrite: true }],
      key: { kind: 'practice' },
      format: 'dcarcsf',
      choices: {},
    };

    const { id: planned } = (await request('planSigning', { files: [id], format: 'veo' })).result
      .destinations[0];

    for (const call of [
      ['examine', file],
      ['examine', crypto.randomUUID()],
      ['examine', keyFile],
      ['openPreview', { file: keyFile, members: [] }],
      ['changeSettings', { modules: [file] }],
      ['changeSettings', { outputFolder: '/' }],
      ['shutDown', null],
      ['constructor', null],
      ['sign', {}],
      ['sign', overItself],
      ['sign', { ...overItself, files: [{ source: id, destination: planned, overwrite: false }] }],
    ])
      expect(await request(...call), call[0]).toMatchObject({ problem: { code: 'usage' } });
  });

  test('is the only sender that is answered', async () => {
    const { app, heading } = await openWindow();
    await heading('Sealbench');
    const answer = await app.evaluate(async ({ app, BrowserWindow }) => {
      const [page] = BrowserWindow.getAllWindows();
      const other = new BrowserWindow({
        show: false,
        webPreferences: { preload: `${app.getAppPath()}/dist/app/preload.cjs` },
      });
      await other.loadURL(page.webContents.getURL());
      return other.webContents.executeJavaScript("sealbench.request('readSettings', null)");
    });
    expect(answer).toMatchObject({ problem: { code: 'usage' } });
  });
});

describeWith(
  ['Electron', 'a display', 'Linux', 'openssl', 'certutil', 'pk12util'],
  'a server that asks for a client certificate',
  () => {
    test('is shown none by Chromium, which left alone would show the first in the store', async () => {
      const root = certify('Test Root', { isAuthority: true });
      const cardholder = certify('Cardholder', { issuer: root, purposes: ['1.3.6.1.5.5.7.3.2'] });
      const home = newFolder();
      const folder = `${home}/.pki/nssdb`;
      mkdirSync(folder, { recursive: true });
      tool('certutil', ['-d', `sql:${folder}`, '-N', '--empty-password']);
      tool('certutil', [
        '-d',
        `sql:${folder}`,
        '-A',
        '-n',
        'root',
        '-t',
        'C,,',
        '-i',
        newFile('root.pem', root.pem),
      ]);
      tool('pk12util', ['-d', `sql:${folder}`, '-i', exportPkcs12(cardholder, 'test'), '-W', 'test']);
      const { url } = await serveAskingForCertificate(root);
      const { app } = await openWindow({ env: { HOME: home } });

      // A session remembers its choice, so each request has a new one.
      const byNet = (partition) =>
        app.evaluate(
          ({ session }, [name, address]) =>
            session
              .fromPartition(name)
              .fetch(address)
              .then((response) => response.text(), String),
          [partition, `${url}/who`],
        );
      const byPage = (partition) =>
        app.evaluate(
          async ({ BrowserWindow }, [name, address]) => {
            const window = new BrowserWindow({ show: false, webPreferences: { partition: name } });
            await window.loadURL(address);
            return window.webContents.executeJavaScript('document.body.textContent');
          },
          [partition, `${url}/who`],
        );
      // Before Electron 44, `net` gives up at the question.
      expect(await byNet('net')).toMatch(/^nobody$|ERR_SSL_CLIENT_AUTH_CERT_NEEDED/);
      expect(await byPage('guarded')).toBe('nobody');
      await app.evaluate(({ app }) => void app.removeAllListeners('select-client-certificate'));
      expect(await byPage('unguarded')).toBe('Cardholder');
    });
  },
);
