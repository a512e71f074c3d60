// The Linux app, packaged round the test runtime, and installed from its Debian package into a folder.
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import path from 'node:path';
import { listPackage } from '@electron/asar';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { chromium } from 'playwright-core';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { SMALLEST_FOR_THREAD } from '../../src/core/crypto/hash-threads.ts';
import { verify } from '../../src/core/index.ts';
import { newFile, newFolder, writeIn } from '../support/files.ts';
import { testWhatLoadsOnDemand, verifyBatch } from '../support/installed-command.ts';
import { describeWith, SOFTHSM } from '../support/needs.ts';
import { packageFolder, packageStandIn } from '../support/packaging.ts';
import { smallPki } from '../support/pki.ts';
import { start, startOnTerminal, tool } from '../support/run.ts';
import { PIN, softHsmWith } from '../support/softhsm.ts';
import { REPORT_CSV } from '../support/window.ts';

const DEBIAN = [
  'dpkg',
  'gio',
  'update-mime-database',
  'update-desktop-database',
  'desktop-file-validate',
  'script',
];

describeWith(
  ['Linux', 'Electron', 'a display', 'SoftHSM', 'the native addon', ...DEBIAN],
  'the packaged app',
  () => {
    const { root, ca, person } = smallPki();
    const large = REPORT_CSV.padEnd(SMALLEST_FOR_THREAD, `Spares,${'0'.repeat(200)}\n`);
    const system = newFolder();
    const command = path.join(system, 'usr/bin/sealbench');
    const inApp = (...names) => path.join(system, 'opt/Sealbench', ...names);
    const dpkg = (...args) =>
      tool('dpkg', [`--root=${system}`, '--log=/dev/null', '--force-depends,not-root,bad-path', ...args]);
    const sealbench = (args, env) =>
      start(command, args, { env: { ...token, PIN, SEALBENCH_HOME: home, DISPLAY: undefined, ...env } })
        .ended;
    const home = newFolder();
    const trust = ['--trust', newFile('root.pem', root.pem), '--offline', '--no-revocation'];
    const installed = { run: sealbench, write: (name, content) => writeIn(home, name, content) };
    let token;

    beforeAll(async () => {
      token = softHsmWith({ 'Test token': [person, ca] });
      const { status, output, log } = await packageStandIn(
        path.dirname(process.env.SEALBENCH_TEST_ELECTRON),
        ['--linux', 'dir'],
      );
      expect(status, log).toBe(0);
      const folder = path.join(
        output,
        readdirSync(output).find((name) => name.endsWith('-unpacked')),
      );
      const deb = await packageFolder('deb', folder, { DPKG_DEB_COMPRESSOR_TYPE: 'none' });
      expect(path.basename(deb)).toMatch(/^STAND-IN-Sealbench-.*\.deb$/);
      writeIn(system, 'var/lib/dpkg/status', '');
      dpkg('--install', deb);
    });

    /** What a desktop would run to open a file, after what dpkg's triggers do. */
    function launcherOf(file) {
      const share = path.join(system, 'usr/share');
      tool('update-mime-database', [path.join(share, 'mime')]);
      tool('update-desktop-database', [path.join(share, 'applications')]);
      const env = { PATH: process.env.PATH, HOME: newFolder(), XDG_DATA_DIRS: share };
      const [, type] = /content-type: (\S+)/.exec(
        tool('gio', ['info', '-a', 'standard::content-type', file], { env }),
      );
      const handlers = readFileSync(path.join(share, 'applications/mimeinfo.cache'), 'utf8');
      const entry = path.join(share, 'applications', new RegExp(`^${type}=([^;]+)`, 'm').exec(handlers)[1]);
      expect(tool('desktop-file-validate', [entry])).toBe('');
      const [program, ...args] = /^Exec=(.*)/m.exec(readFileSync(entry, 'utf8'))[1].split(' ');
      return [path.join(system, program), ...args.map((each) => (each === '%F' ? file : each))];
    }

    /** Through Chromium's own port, since a fuse has shut the one by which Playwright drives Electron. */
    async function open(program, ...args) {
      const switches = ['--no-sandbox', '--remote-debugging-port=0'];
      const app = start(program, [...switches, ...args], {
        env: { ...token, SEALBENCH_HOME: newFolder() },
      });
      onTestFinished(async () => {
        app.child.kill();
        await app.ended;
      });
      await app.sees('DevTools listening');
      const browser = await chromium.connectOverCDP(/ws:\S+/.exec(app.output.stderr)[0], {
        noDefaults: true,
      });
      const [context] = browser.contexts();
      return context.pages()[0] ?? (await once(context, 'page'))[0];
    }

    test('signs on a token the file that it is given, and opens a signed one by its file association', async () => {
      const source = newFile('Coût Q3.csv', large);
      const signing = await open(inApp('sealbench'), '--module', SOFTHSM, '--sign', '--', source);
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

      const checking = await open(...launcherOf(`${source}.dcarcsf`));
      await checking.getByText('Test Signer').first().waitFor();
      await checking.getByText('Systems engineering').first().waitFor();
    });

    test('offers the command line, with no Node and no display', async () => {
      const json = (...args) => sealbench([...args, '--json'], { PATH: '' });
      const source = newFile('coût réel.csv', large);
      const signed = await json('sign', source, '--module', SOFTHSM, '--pin-env', 'PIN', ...trust);
      expect([signed.status, signed.stderr.replace(/^Warning.*\n/gm, '')]).toEqual([0, '']);
      expect(signed.lines).toMatchObject([{ verdict: 'valid' }]);
      expect((await json('verify', `${source}.dcarcsf`, '--offline')).status).toBe(3);
      expect((await json('repo', 'add', `${source}.dcarcsf`, ...trust)).lines).toMatchObject([{ id: '1' }]);
      expect((await json('doctor', '--module', SOFTHSM)).lines).toMatchObject([
        { hasAddon: true, fipsMode: false },
      ]);
    });

    testWhatLoadsOnDemand(installed);

    test('asks for the PIN on a terminal', async () => {
      const words = [command, 'sign', newFile('a.xml'), '--module', SOFTHSM, ...trust];
      const run = startOnTerminal(words, { env: { ...token, SEALBENCH_HOME: home } });
      await run.sees('PIN for');
      run.child.stdin.write(`${PIN}\r`);
      const { status, stdout } = await run.ended;
      expect(status, stdout).toBe(0);
      expect(stdout).not.toContain(PIN);
    });

    test('hands --cli to the command, and gives its output and exit code', async () => {
      const args = ['--cli', '--no-sandbox', '--', 'verify', newFile('a b.xml'), '--offline', '--json'];
      const { status, lines } = await start(inApp('sealbench'), args, { env: { DISPLAY: undefined } }).ended;
      expect([status, lines]).toMatchObject([1, [{ verdict: 'unsigned' }]]);
    });

    function changeScript(name) {
      const folder = inApp('resources/command');
      const script = path.join(
        folder,
        readdirSync(folder).find((each) => name.test(each)),
      );
      const before = readFileSync(script);
      onTestFinished(() => writeFileSync(script, before));
      writeFileSync(script, "console.log('changed');");
    }

    test.skipIf(availableParallelism() < 2)(
      'a thread stops at a changed script, and the batch goes on',
      async () => {
        changeScript(/^inspect-thread\.js$/);
        expect(await verifyBatch(installed)).toEqual({ hasStarted: true, hasFailed: true });
      },
    );

    test.each([/^sealbench\.js$/, /^program-/])('the command stops at a changed script, %s', async (name) => {
      changeScript(name);
      expect(await sealbench(['--version'])).toMatchObject({
        status: 2,
        stdout: '',
        stderr: expect.stringMatching(/^sealbench: The program is damaged .* Install it again\.\n$/),
      });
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
      expect(archived.filter((file) => /\.(ts|map|md|c|cc|cpp|h|o)$|musl/.test(file))).toEqual([]);
      expect(readdirSync(inApp('resources')).sort()).toEqual([
        'THIRD-PARTY-LICENSES.txt',
        'app.asar',
        'app.asar.unpacked',
        'bom.cdx.json',
        'command',
      ]);
      expect(readdirSync(inApp('locales'))).toEqual(['en-US.pak']);
      expect(readFileSync(inApp('STAND-IN.txt'), 'utf8')).toContain('not a release');
    });

    test('lists what it holds, with the licences', () => {
      const { bomFormat, components } = JSON.parse(readFileSync(inApp('resources/bom.cdx.json'), 'utf8'));
      const names = components.map(({ name }) => name);
      expect(bomFormat).toBe('CycloneDX');
      expect(names).toEqual(
        expect.arrayContaining(['electron', 'node', 'svelte', 'pkijs', 'commander', 'pkcs11js', 'libsql']),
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

    test('is removed whole', () => {
      expect(statSync(inApp('chrome-sandbox')).mode & 0o7777).toBe(0o4755);
      dpkg('--remove', 'sealbench');
      expect(
        ['opt', 'usr/bin', 'usr/share/applications/sealbench.desktop'].filter((name) =>
          existsSync(path.join(system, name)),
        ),
      ).toEqual([]);
    });
  },
);
