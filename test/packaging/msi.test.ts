// The MSI's own rules, round a few small files. installer.test.ts installs one that holds the whole app.
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import path from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { newFolder, writeIn } from '../support/files.ts';
import { describeWith } from '../support/needs.ts';
import { packageFolder } from '../support/packaging.ts';
import { tool } from '../support/run.ts';
import { expectShellEntries, readRegistry } from '../support/windows/registry.ts';
import { useWine, WINE } from '../support/windows/wine.ts';

const FOLDER = 'C:\\Program Files\\Sealbench';
const CLASSES = 'HKLM\\Software\\Classes';
const UNINSTALL = 'HKLM\\Software\\Microsoft\\Windows\\CurrentVersion\\Uninstall';
const TITLE = 'Sealbench STAND-IN (not a release)';
/** Windows gives a machine's installation the common Start menu, and Wine the user's. */
const SHORTCUT = `C:\\users\\${userInfo().username}\\AppData\\Roaming\\Microsoft\\Windows\\Start Menu\\Programs\\${TITLE}.lnk`;

const filesIn = (folder) => readdirSync(folder, { recursive: true }).sort();

describeWith([...WINE, 'wixl', 'msibuild', 'msiinfo'], 'the MSI', () => {
  const wine = useWine();
  const msiexec = (order, { msi }, ...more) => wine.run(['msiexec', order, msi, '/qn', ...more]).status;
  const exists = (file) => existsSync(wine.local(file));
  let older, newer;

  async function build(version, msi = `D:\\${version}.msi`) {
    const app = path.join(newFolder(), 'win-unpacked');
    for (const name of ['Sealbench.exe', 'resources/icon-document.ico', `@only in/R&D $${version}.txt`])
      writeIn(app, name, version);
    const component = { name: 'STAND-IN-Sealbench', version };
    writeIn(app, 'resources/bom.cdx.json', JSON.stringify({ metadata: { component } }));
    cpSync(await packageFolder('msi', app), wine.local(msi));
    return { app, msi, version };
  }

  function expectInstalled({ app, version }, folder = FOLDER) {
    expect(filesIn(wine.local(folder))).toEqual(filesIn(app));
    expect(readFileSync(wine.local(`${folder}\\Sealbench.exe`), 'utf8')).toBe(version);
    expect(readFileSync(wine.local(SHORTCUT), 'latin1')).toContain(`${folder}\\Sealbench.exe`);
    expectShellEntries(wine, CLASSES, folder);
    const listed = Object.values(readRegistry(wine, UNINSTALL)).filter(
      ({ DisplayName }) => DisplayName === TITLE,
    );
    expect(listed).toMatchObject([{ DisplayVersion: version }]);
  }

  beforeAll(async () => {
    older = await build('1.0.0');
    newer = await build('1.1.0');
  });

  test("installs, upgrades, refuses to go back, and is removed without the user's data", () => {
    const data = wine.write(
      `${wine.run(['cmd', '/c', 'echo', '%LOCALAPPDATA%']).stdout.trim()}\\Sealbench\\settings.json`,
    );
    expect(msiexec('/i', older)).toBe(0);
    expectInstalled(older);
    expect(msiexec('/i', newer)).toBe(0);
    expectInstalled(newer);
    expect(msiexec('/i', older)).not.toBe(0);
    expectInstalled(newer);

    expect(msiexec('/x', newer)).toBe(0);
    expect([FOLDER, SHORTCUT, data].filter(exists)).toEqual([data]);
    for (const key of ['.dcarcsf', 'Sealbench.SignedFile', '*\\shell\\Sealbench.Sign'])
      expect(readRegistry(wine, `${CLASSES}\\${key}`)).toEqual({});
  });

  test('replaces another build of its version, and stays in the folder that was named', async () => {
    expect(msiexec('/i', await build('1.1.0', 'D:\\other.msi'), 'APPLICATIONFOLDER=D:\\Tools')).toBe(0);
    expect(msiexec('/i', newer)).toBe(0);
    expectInstalled(newer, 'D:\\Tools');
    expect(msiexec('/x', newer)).toBe(0);
    expect(exists('D:\\Tools\\Sealbench.exe')).toBe(false);
  });

  test("leaves the setup program's installation alone", () => {
    wine.run(['reg', 'add', `${UNINSTALL}\\Sealbench`, '/v', 'InstallLocation', '/d', FOLDER, '/f']);
    expect(msiexec('/i', newer)).not.toBe(0);
    expect(exists(FOLDER)).toBe(false);
  });

  test("gives its shortcut the window's application id, which Wine does not save", () => {
    expect(tool('msiinfo', ['export', wine.local(newer.msi), 'MsiShortcutProperty'])).toContain(
      'StartMenu\tSystem.AppUserModel.ID\torg.sealbench.app',
    );
  });
});
