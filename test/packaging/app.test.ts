// The packaged Linux app, round the test runtime.
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { listPackage } from '@electron/asar';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { chromium } from 'playwright-core';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { SMALLEST_FOR_THREAD } from '../../src/core/crypto/hash-threads.ts';
import { verify } from '../../src/core/index.ts';
import { newFile, newFolder } from '../support/files.ts';
import { describeWith, SOFTHSM } from '../support/needs.ts';
import { packageStandIn } from '../support/packaging.ts';
import { smallPki } from '../support/pki.ts';
import { start } from '../support/run.ts';
import { PIN, softHsmWith } from '../support/softhsm.ts';
import { REPORT_CSV } from '../support/window.ts';

describeWith(['Linux', 'Electron', 'a display', 'SoftHSM', 'the native addon'], 'the packaged app', () => {
  const { root, ca, person } = smallPki();
  const large = REPORT_CSV.padEnd(SMALLEST_FOR_THREAD, `Spares,${'0'.repeat(200)}\n`);
  let folder, token;
  const inApp = (...names) => path.join(folder, ...names);

  beforeAll(async () => {
    token = softHsmWith({ 'Test token': [person, ca] });
    const { status, output, log } = await packageStandIn(path.dirname(process.env.SEALBENCH_TEST_ELECTRON), [
      '--linux',
      'dir',
    ]);
    expect(status, log).toBe(0);
    folder = path.join(
      output,
      readdirSync(output).find((name) => name.endsWith('-unpacked')),
    );
  });

  /** Through Chromium's own port, since a fuse has shut the one by which Playwright drives Electron. */
  async function open(...args) {
    const switches = ['--no-sandbox', '--remote-debugging-port=0'];
    const app = start(inApp('sealbench'), [...switches, ...args], {
      env: { ...token, SEALBENCH_HOME: newFolder() },
    });
    onTestFinished(async () => {
      app.child.kill();
      await app.ended;
    });
    await app.sees('DevTools listening');
    const browser = await chromium.connectOverCDP(/ws:\S+/.exec(app.output.stderr)[0], { noDefaults: true });
    const [context] = browser.contexts();
    return context.pages()[0] ?? (await once(context, 'page'))[0];
  }

  test('signs on a token the file that it is given, and opens a signed one', async () => {
    const source = newFile('Coût Q3.csv', large);
    const signing = await open('--module', SOFTHSM, '--sign', '--', source);
    await signing.getByText('Systems engineering').first().waitFor();
    await signing.getByRole('button', { name: 'Continue' }).click();
    await signing.getByLabel('PIN for').fill(PIN);
    await signing
      .getByRole('button', { name: 'Sign', exact: true })
      .and(signing.locator(':enabled'))
      .last()
      .waitFor();
    await signing.keyboard.press('Enter');
    await signing.getByText('Saved as').waitFor();
    expect(await verify(`${source}.dcarcsf`, { offline: true })).toMatchObject({
      integrity: 'intact',
      signatures: [{ sha256: person.sha256 }],
    });

    const checking = await open('--', `${source}.dcarcsf`);
    await checking.getByText('Test Signer').first().waitFor();
    await checking.getByText('Systems engineering').first().waitFor();
  });

  test('offers the command line, with no Node', async () => {
    const env = { ...token, PIN, SEALBENCH_HOME: newFolder() };
    const sealbench = (...args) => start(inApp('bin/sealbench'), [...args, '--json'], { env }).ended;
    const trust = ['--trust', newFile('root.pem', root.pem), '--offline', '--no-revocation'];
    const source = newFile('coût réel.csv', large);
    const signed = await sealbench('sign', source, '--module', SOFTHSM, '--pin-env', 'PIN', ...trust);
    expect([signed.status, signed.stderr.replace(/^Warning.*\n/gm, '')]).toEqual([0, '']);
    expect(signed.lines).toMatchObject([{ verdict: 'valid' }]);
    expect((await sealbench('verify', `${source}.dcarcsf`, '--offline')).status).toBe(3);
    expect((await sealbench('repo', 'add', `${source}.dcarcsf`, ...trust)).lines).toMatchObject([
      { id: '1' },
    ]);
    expect((await sealbench('doctor')).lines).toMatchObject([{ hasAddon: true, fipsMode: false }]);
  });

  test('cannot be made to run other code', async () => {
    const wire = await getCurrentFuseWire(inApp('sealbench'));
    const isOn = (fuse) => String.fromCharCode(wire[FuseV1Options[fuse]]) === '1';
    expect(
      ['RunAsNode', 'EnableNodeOptionsEnvironmentVariable', 'EnableNodeCliInspectArguments'].filter(isOn),
    ).toEqual([]);
    expect(['OnlyLoadAppFromAsar', 'EnableEmbeddedAsarIntegrityValidation'].every(isOn)).toBe(true);
  });

  test('holds nothing that it does not need, and says that it is a stand-in', () => {
    const archived = listPackage(inApp('resources/app.asar'));
    expect(
      archived.filter((file) => !/^\/(package\.json|dist(\/app(\/.*)?)?|node_modules(\/.*)?)$/.test(file)),
    ).toEqual([]);
    expect(archived.filter((file) => /\.(ts|map|md|c|cc|cpp|h|o)$|koffi|musl/.test(file))).toEqual([]);
    expect(readdirSync(inApp('resources')).sort()).toEqual([
      'THIRD-PARTY-LICENSES.txt',
      'app.asar',
      'app.asar.unpacked',
      'bom.cdx.json',
    ]);
    expect(readdirSync(inApp('locales'))).toEqual(['en-US.pak']);
    expect(readFileSync(inApp('STAND-IN.txt'), 'utf8')).toContain('not a release');
  });

  test('lists what it holds, with the licences', () => {
    const { bomFormat, components } = JSON.parse(readFileSync(inApp('resources/bom.cdx.json'), 'utf8'));
    const names = components.map(({ name }) => name);
    expect(bomFormat).toBe('CycloneDX');
    expect(names).toEqual(
      expect.arrayContaining(['electron', 'svelte', 'pkijs', 'commander', 'pkcs11js', 'libsql']),
    );
    expect(names.filter((name) => ['vitest', 'electron-builder', 'typescript'].includes(name))).toEqual([]);
    const notices = readFileSync(inApp('resources/THIRD-PARTY-LICENSES.txt'), 'utf8');
    for (const { name, version, hashes } of components.filter(({ type }) => type === 'library')) {
      expect(notices).toContain(`\n${name} ${version} (`);
      expect(hashes[0].content).toMatch(/^[0-9a-f]{128}$/);
    }
    expect(notices).toContain('Permission is hereby granted');
    expect(notices).toContain('LICENSE_OPENJPEG');
  });
});
