// npm run dist:msi [-- FOLDER]: makes the MSI from the packaged Windows app, with Debian's wixl and msitools.
import { createHash } from 'node:crypto';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { requireSuccess } from '../processes.mjs';
import { signFile } from './authenticode.mjs';
import { describeApp, filesIn, runPackager } from './files.mjs';

/** wixl knows no shortcut properties. Without this one, a pinned shortcut gets a second button on the taskbar. */
const GIVE_SHORTCUT_ITS_APP_ID = [
  'CREATE TABLE `MsiShortcutProperty` (`MsiShortcutProperty` CHAR(72) NOT NULL, `Shortcut_` CHAR(72) NOT NULL, `PropertyKey` CHAR(255) NOT NULL, `PropVariantValue` CHAR(255) NOT NULL PRIMARY KEY `MsiShortcutProperty`)',
  "INSERT INTO `MsiShortcutProperty` (`MsiShortcutProperty`, `Shortcut_`, `PropertyKey`, `PropVariantValue`) VALUES ('AppId', 'StartMenu', 'System.AppUserModel.ID', 'org.sealbench.app')",
];

const app = path.resolve(process.argv[2] ?? 'release/win-unpacked');

/** @param {string} name a path within the app, which may hold what an identifier may not */
const idOf = (name) => `_${createHash('sha256').update(name).digest('hex').slice(0, 32)}`;

/** @param {string} text */
const escaped = (text) =>
  text.replace(/[&<"]/g, (character) => `&#${character.charCodeAt(0)};`).replaceAll('$', '$$$$');

/**
 * A component for each file, as Windows Installer's rules ask.
 * @param {string} folder
 * @returns {string}
 */
function contentsOf(folder) {
  const elements = readdirSync(path.join(app, folder), { withFileTypes: true }).map((entry) => {
    const name = path.posix.join(folder, entry.name);
    const named = `Id="${idOf(name)}" Name="${escaped(entry.name)}"`;
    if (entry.isDirectory()) return `<Directory ${named}>\n${contentsOf(name)}</Directory>\n`;
    const file = `<File ${named} Source="${escaped(path.relative('.', path.join(app, name)))}" KeyPath="yes"/>`;
    return `<Component Id="${idOf(name)}" Guid="*" Win64="yes">${file}</Component>\n`;
  });
  return elements.join('');
}

function filesFragment() {
  const references = filesIn(app).map((name) => `<ComponentRef Id="${idOf(name)}"/>\n`);
  return `<Wix xmlns="http://schemas.microsoft.com/wix/2006/wi"><Fragment>
    <DirectoryRef Id="APPLICATIONFOLDER">${contentsOf('')}</DirectoryRef>
    <ComponentGroup Id="Files">${references.join('')}</ComponentGroup>
  </Fragment></Wix>`;
}

const { name, title, version } = describeApp(app);
requireSuccess(
  /^\d+\.\d+\.\d+$/.test(version) ? 0 : 2,
  `An MSI's version is three numbers, and ${version} is not.`,
);
const msi = path.join(path.dirname(app), `${name}-${version}-win-x64.msi`);
const scratch = mkdtempSync(path.join(tmpdir(), 'sealbench-msi-'));
try {
  const files = path.join(scratch, 'files.wxs');
  writeFileSync(files, filesFragment());
  const next = version.replace(/\d+$/, (patch) => String(Number(patch) + 1));
  const variables = [`Title=${title}`, `Version=${version}`, `NextVersion=${next}`].flatMap((each) => [
    '-D',
    each,
  ]);
  runPackager('wixl', [
    '--arch',
    'x64',
    ...variables,
    '--output',
    msi,
    'resources/installer/sealbench.wxs',
    files,
  ]);
  runPackager('msibuild', [msi, ...GIVE_SHORTCUT_ITS_APP_ID.flatMap((query) => ['-q', query])]);
  signFile(msi);
  console.log(msi);
} catch (error) {
  rmSync(msi, { force: true });
  throw error;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
