// npm run dist:deb [-- FOLDER]: makes the Debian package from the packaged Linux app, with dpkg-deb.
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { describeApp, filesIn, runPackager } from './files.mjs';

const HOME = 'opt/Sealbench';
const SOURCES = {
  'usr/share/applications/sealbench.desktop': 'resources/debian/sealbench.desktop',
  'usr/share/mime/packages/sealbench.xml': 'resources/debian/mime.xml',
  'usr/share/icons/hicolor/512x512/apps/sealbench.png': 'resources/icon.png',
  'usr/share/icons/hicolor/scalable/mimetypes/application-x-dcarc-signed-file.svg':
    'resources/icon-document.svg',
};

const app = path.resolve(process.argv[2] ?? 'release/linux-unpacked');
const { name, title, version } = describeApp(app);
const architecture = process.arch === 'x64' ? 'amd64' : process.arch;
const root = fs.mkdtempSync(path.join(tmpdir(), 'sealbench-deb-'));

/** @param {string} file */
function place(file) {
  fs.mkdirSync(path.dirname(path.join(root, file)), { recursive: true });
  return path.join(root, file);
}

/** Everyone may read it all, whatever the builder's umask was. */
function setModes() {
  for (const each of ['', ...fs.readdirSync(root, { recursive: true, encoding: 'utf8' })]) {
    const { mode } = fs.statSync(path.join(root, each));
    fs.chmodSync(path.join(root, each), mode & 0o100 ? 0o755 : 0o644);
  }
  // Chromium's sandbox needs this helper where user namespaces are restricted, as on Ubuntu.
  fs.chmodSync(path.join(root, HOME, 'chrome-sandbox'), 0o4755);
}

function control() {
  const bytes = filesIn(root).reduce((sum, file) => sum + fs.statSync(path.join(root, file)).size, 0);
  // A tilde sorts a pre-release before its release.
  return `Version: ${version.replace('-', '~')}
Architecture: ${architecture}
Installed-Size: ${Math.ceil(bytes / 1024)}
${fs.readFileSync('resources/debian/control', 'utf8').replace('${title}', title)}`;
}

try {
  fs.cpSync(app, place(HOME), { recursive: true });
  for (const [file, source] of Object.entries(SOURCES)) fs.copyFileSync(source, place(file));
  const fields = control();
  fs.writeFileSync(place('DEBIAN/control'), fields);
  const link = place('usr/bin/sealbench');
  setModes();
  fs.symlinkSync(`../../${HOME}/bin/sealbench`, link);
  const deb = path.join(path.dirname(app), `${name}-${version}-linux-${architecture}.deb`);
  runPackager('dpkg-deb', ['--root-owner-group', '--build', root, deb]);
  console.log(deb);
} finally {
  fs.rmSync(root, { recursive: true, force: true });
}
