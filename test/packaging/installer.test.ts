// The real installer, built by electron-builder with Debian's makensis round a stand-in for Electron, under Wine.
// The command inside it is the real one, on Node for Windows.
import { cpSync, existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { extractAll } from '@electron/asar';
import { beforeAll, describe, expect, test } from 'vitest';
import { uninstallList } from '../../scripts/packaging/nsis.mjs';
import { CODE_SIGNING, publisherOnToken } from '../support/code-signing.ts';
import { newFolder, writeIn } from '../support/files.ts';
import { describeWith } from '../support/needs.ts';
import { packageFolder, packageStandIn } from '../support/packaging.ts';
import { until } from '../support/run.ts';
import { testInstalledCommand } from '../support/windows/installed-command.ts';
import { expectShellEntries, readRegistry } from '../support/windows/registry.ts';
import { windowsStandIn } from '../support/windows/stand-in-build.ts';
import { compileForWindows, NODE, useWine, WINE } from '../support/windows/wine.ts';

const UNINSTALL_KEY = 'Software\\Microsoft\\Windows\\CurrentVersion\\Uninstall\\Sealbench';
const TITLE = 'Sealbench STAND-IN (not a release)';
const SHORTCUT = `Microsoft\\Windows\\Start Menu\\Programs\\${TITLE}.lnk`;

const filesIn = (folder) => readdirSync(folder, { recursive: true }).sort();

describeWith(
  [...WINE, ...CODE_SIGNING, 'makensis', '7za', 'wixl', 'msibuild', 'openssl', 'script', 'the native addon'],
  'the installer',
  () => {
    const wine = useWine();
    const exists = (file) => existsSync(wine.local(file));
    const variable = (name) => wine.run(['cmd', '/c', 'echo', `%${name}%`]).stdout.trim();
    let standIn, publisher, older, newer;

    async function build(version, args, env, output = newFolder()) {
      const { status, log } = await packageStandIn(
        standIn.runtime,
        ['--win', 'nsis', '--x64', `--config.extraMetadata.version=${version}`, ...args],
        { ...wine.env, ...standIn.env, ...env },
        output,
      );
      expect(status, log).toBe(0);
      const setup = `D:\\Téléchargés\\Setup ${version}.exe`;
      const built = readdirSync(output).find((name) => name.endsWith('.exe'));
      cpSync(path.join(output, built), wine.local(setup));
      return { setup, output, payload: path.join(output, 'win-unpacked') };
    }

    /** Of a few small files, since packing Node takes long. Both programs are the stand-in. */
    function buildOlder() {
      const output = newFolder();
      const payload = path.join(output, 'win-unpacked');
      for (const name of ['STAND-IN.txt', 'resources/icon-document.ico', 'older/only-in-the-older.txt'])
        writeIn(payload, name);
      for (const name of ['Sealbench.exe', 'bin/sealbench.exe'])
        cpSync(path.join(standIn.runtime, 'electron.exe'), path.join(payload, name));
      writeFileSync(`${payload}.nsh`, uninstallList(payload));
      return build('1.0.0', ['--prepackaged', payload], {}, output);
    }

    beforeAll(async () => {
      standIn = windowsStandIn();
      publisher = publisherOnToken();
      newer = await build('1.1.0', [], publisher.env);
      older = await buildOlder();
      compileForWindows(
        'process-prng.c',
        wine.local('C:\\windows\\system32\\bcryptprimitives.dll'),
        '-shared',
      );
    });

    test.each([
      ['/currentuser', 'HKCU', 'HKLM', () => `${variable('LOCALAPPDATA')}\\Programs\\Sealbench`, 'APPDATA'],
      ['/allusers', 'HKLM', 'HKCU', () => 'C:\\Program Files\\Sealbench', 'ProgramData'],
    ])('installs, upgrades and uninstalls with %s', async (scope, hive, otherHive, folderOf, menu) => {
      const folder = folderOf();
      const program = `${folder}\\Sealbench.exe`;
      const shortcut = `${variable(menu)}\\${SHORTCUT}`;
      const classes = `${hive}\\Software\\Classes`;
      const data = ['settings.json', 'repository\\index.db'].map((name) =>
        wine.write(`${variable('LOCALAPPDATA')}\\Sealbench\\${name}`, 'kept'),
      );
      const expectInstalled = ({ payload }, version) => {
        expect(filesIn(wine.local(folder))).toEqual([...filesIn(payload), 'Uninstall Sealbench.exe'].sort());
        expect(exists(shortcut)).toBe(true);
        expect(readRegistry(wine, `${hive}\\${UNINSTALL_KEY}`)).toMatchObject({
          '': { DisplayName: TITLE, DisplayVersion: version },
        });
        expect(readRegistry(wine, `${otherHive}\\${UNINSTALL_KEY}`)).toEqual({});
        expectShellEntries(wine, classes, folder);
      };

      expect(wine.run([older.setup, '/S', scope]).status).toBe(0);
      expectInstalled(older, '1.0.0');
      // An upgrade finds the scope by itself.
      const upgrade = wine.run([newer.setup, '/S'], { env: { WINEDEBUG: '-all,+shell' } });
      expect(upgrade.status).toBe(0);
      expectInstalled(newer, '1.1.0');
      // Wine does not save the shortcut's application id, but tells of the call that sets it.
      expect(upgrade.stderr).toMatch(/propertystore_SetValue[^]*IPersistFile_fnSave/);

      const uninstaller = `${folder}\\Uninstall Sealbench.exe`;
      expect(readRegistry(wine, `${hive}\\${UNINSTALL_KEY}`)[''].QuietUninstallString).toBe(
        `"${uninstaller}" ${scope} /S`,
      );
      wine.run([uninstaller, scope, '/S']);
      await until(() => !readRegistry(wine, `${hive}\\${UNINSTALL_KEY}`)[''], 'the uninstaller');
      expect([program, folder, shortcut].filter(exists)).toEqual([]);
      for (const key of ['.dcarcsf', 'Sealbench.SignedFile', '*\\shell\\Sealbench.Sign'])
        expect(readRegistry(wine, `${classes}\\${key}`)).toEqual({});
      expect(data.map((file) => readFileSync(wine.local(file), 'utf8'))).toEqual(['kept', 'kept']);
      for (const file of data) rmSync(wine.local(file));
    });

    test("leaves a running Sealbench, other people's files, another installation's entries and another program's file type alone", async () => {
      const folder = 'D:\\Outils\\Scellé';
      const extension = 'HKCU\\Software\\Classes\\.dcarcsf';
      wine.run(['reg', 'add', extension, '/ve', '/d', 'Other.Tool', '/f']);
      wine.write(`${folder}\\notes.txt`, 'mine');
      expect(wine.run([older.setup, '/S', `/D=${folder}`]).status).toBe(0);

      for (const program of ['Sealbench.exe', 'bin\\sealbench.exe']) {
        wine.run(['start', `${folder}\\${program}`, '--wait']);
        expect(wine.run([older.setup, '/S']).status).toBe(32);
        expect(exists(`${folder}\\older\\only-in-the-older.txt`)).toBe(true);
        wine.write('D:\\close', '');
        await until(() => wine.run([older.setup, '/S']).status === 0, 'the upgrade');
        rmSync(wine.local('D:\\close'));
      }

      cpSync(wine.local(folder), wine.local('D:\\Copy'), { recursive: true });
      wine.run(['D:\\Copy\\Uninstall Sealbench.exe', '/S', '_?=D:\\Copy']);
      expect(exists('D:\\Copy\\Sealbench.exe')).toBe(false);
      expectShellEntries(wine, 'HKCU\\Software\\Classes', folder);

      wine.run([`${folder}\\Uninstall Sealbench.exe`, '/S']);
      await until(() => !readRegistry(wine, `HKCU\\${UNINSTALL_KEY}`)[''], 'the uninstaller');
      expect(filesIn(wine.local(folder))).toEqual(['notes.txt']);
      expect(readRegistry(wine, extension)).toEqual({ '': { '': 'Other.Tool' } });
    });

    test('has an MSI that installs the same files, and is signed', async () => {
      const msi = await packageFolder('msi', newer.payload, publisher.env);
      expect(publisher.hasSigned(msi)).toBe(true);
      renameSync(msi, wine.local('D:\\Sealbench.msi'));
      expect(wine.run(['msiexec', '/i', 'D:\\Sealbench.msi', '/qn']).status).toBe(0);
      const folder = 'C:\\Program Files\\Sealbench';
      expect(filesIn(wine.local(folder))).toEqual(filesIn(newer.payload));
      expect(wine.run([`${folder}\\bin\\sealbench.exe`, '--version']).status).toBe(0);
    });

    describe('once installed', () => {
      const folder = 'D:\\Programmes installés\\Sealbench';
      beforeAll(() => {
        // The switch is the last, and has no quotes.
        expect(wine.run([newer.setup, '/S', ...`/D=${folder}`.split(' ')]).status).toBe(0);
      });

      test('is signed by the key on a token, with all that Windows loads, only when a command is supplied', () => {
        const programs = filesIn(wine.local(folder)).filter((name) => /\.(exe|dll|node)$/.test(name));
        expect(programs).toEqual(
          expect.arrayContaining(['dxcompiler.dll', 'bin/sealbench.exe', 'Uninstall Sealbench.exe']),
        );
        const files = [newer.setup, ...programs.map((name) => `${folder}\\${name}`)];
        expect(files.filter((file) => !publisher.hasSigned(wine.local(file)))).toEqual([]);
        expect(publisher.hasSigned(wine.local(older.setup))).toBe(false);
      });

      testInstalledCommand(wine, folder);
    });

    test('packs enough of koffi and libsql for them to work on Windows', () => {
      extractAll(path.join(newer.payload, 'resources/app.asar'), wine.local('D:\\app'));
      const script = wine.write(
        'D:\\app\\try.cjs',
        `const multiply = require('koffi').load('kernel32.dll').func('int MulDiv(int, int, int)');
       const { sum } = new (require('libsql'))(':memory:').prepare('select 1 + 2 as sum').get();
       console.log(multiply(sum, 4, 2));`,
      );
      const { stdout, stderr } = wine.run([NODE, script]);
      expect(stdout + stderr).toBe('6\n');
    });

    test('calls every product of a stand-in build one', () => {
      const products = readdirSync(newer.output).filter((name) => /Sealbench/i.test(name));
      expect(products.sort()).toEqual(
        ['cdx.json', 'exe'].map((ending) => `STAND-IN-Sealbench-1.1.0-win-x64.${ending}`),
      );
      expect(readFileSync(path.join(newer.payload, 'STAND-IN.txt'), 'utf8')).toContain('not a release');
    });

    test("is not built with another system's addon", async () => {
      const { SEALBENCH_STAND_IN_ADDONS: addons } = standIn.env;
      cpSync(
        'node_modules/pkcs11js/build/Release/pkcs11.node',
        path.join(addons, 'pkcs11js/build/Release/pkcs11.node'),
      );
      const { status, log, output } = await packageStandIn(
        standIn.runtime,
        ['--win', 'nsis', '--x64'],
        standIn.env,
      );
      expect(log).toMatch(/pkcs11js is built for linux \w+, and the package is for win32 x64/);
      expect(status).toBe(1);
      expect(readdirSync(output).filter((name) => name.endsWith('.exe'))).toEqual([]);
    });
  },
);
