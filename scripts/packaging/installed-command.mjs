// Makes bin/sealbench: a copy of Node that holds src/cli/installed.ts, and a copy of each script that it may run.
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { bundle } from '../bundle.mjs';
import { filesIn } from './files.mjs';

// Without types: postject has none, and resedit's would give the whole project a browser's globals.
const load = createRequire(import.meta.url);
const { inject } = load('postject');
const { Data, NtExecutable, NtExecutableResource, Resource } = load('resedit');

const BLOB = 'NODE_SEA_BLOB';
const FUSE = 'NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2';
const RT_RCDATA = 10;
const ENGLISH = { lang: 1033, codepage: 1200 };

/**
 * @param {string} folder the packaged app, whose resources/command is complete
 * @param {{ node: string, platform: string, version: string }} options
 * @returns {Promise<void>}
 */
export async function addInstalledCommand(folder, { node, platform, version }) {
  const blob = await prepareBlob(path.join(folder, 'resources/command'), node);
  const program = path.join(folder, 'bin', platform === 'win32' ? 'sealbench.exe' : 'sealbench');
  fs.mkdirSync(path.dirname(program), { recursive: true });
  if (platform === 'win32') {
    fs.writeFileSync(program, windowsProgram(node, blob, version));
    return;
  }
  fs.copyFileSync(node, program);
  await inject(program, BLOB, blob, { sentinelFuse: FUSE });
  fs.chmodSync(program, 0o755);
}

/**
 * @param {string} scripts
 * @param {string} node
 */
async function prepareBlob(scripts, node) {
  const folder = fs.mkdtempSync(path.join(tmpdir(), 'sealbench-command-'));
  try {
    await bundle({
      programs: { installed: 'src/cli/installed.ts' },
      folder,
      extension: '.js',
      target: 'node20.19',
    });
    const assets = filesIn(scripts)
      .filter((name) => /\.c?js$/.test(name))
      .map((name) => [name, path.join(scripts, name)]);
    const configuration = {
      main: 'installed.js',
      output: 'blob',
      assets: { ...Object.fromEntries(assets), 'installed.js': 'installed.js' },
      disableExperimentalSEAWarning: true,
      // What Electron's fuses do for the window: no NODE_OPTIONS, and no inspector.
      execArgv: ['--disable-sigusr1'],
      execArgvExtension: 'none',
    };
    fs.writeFileSync(path.join(folder, 'sea.json'), JSON.stringify(configuration));
    // Only the Node that will read a blob can write it. That for a Windows stand-in runs under Wine.
    const wine = node.endsWith('.exe') && process.platform !== 'win32' ? ['wine'] : [];
    const [program = '', ...args] = [...wine, node, '--experimental-sea-config', 'sea.json'];
    const { status } = spawnSync(program, args, { cwd: folder, stdio: 'ignore' });
    if (status !== 0)
      throw new Error(`${node} could not prepare the installed command (exit code ${status}).`);
    return fs.readFileSync(path.join(folder, 'blob'));
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/**
 * Not by postject, which would leave Node's name, icon and now broken signature on the program.
 * @param {string} node
 * @param {Buffer} blob
 * @param {string} version
 */
function windowsProgram(node, blob, version) {
  const program = NtExecutable.from(fs.readFileSync(node), { ignoreCert: true });
  const resources = NtExecutableResource.from(program);
  const { entries } = resources;
  entries.push({ type: RT_RCDATA, id: BLOB, bin: new Uint8Array(blob).buffer, ...ENGLISH });

  const [description = Resource.VersionInfo.createEmpty()] = Resource.VersionInfo.fromEntries(entries);
  description.setFileVersion(version, ENGLISH.lang);
  description.setProductVersion(version, ENGLISH.lang);
  description.setStringValues(ENGLISH, {
    CompanyName: 'Sealbench',
    ProductName: 'Sealbench',
    FileDescription: 'Sealbench command line',
    InternalName: 'sealbench',
    OriginalFilename: 'sealbench.exe',
  });
  description.outputToResourceEntries(entries);
  /** @type {{ icons: { data: unknown }[] }} */
  const { icons } = Data.IconFile.from(fs.readFileSync('resources/icon.ico'));
  Resource.IconGroupEntry.replaceIconsForResource(
    entries,
    1,
    ENGLISH.lang,
    icons.map(({ data }) => data),
  );
  resources.outputResource(program);

  const bytes = Buffer.from(program.generate());
  const fuse = bytes.indexOf(`${FUSE}:0`);
  if (fuse === -1) throw new Error(`${node} cannot be made a single executable. Use a Node from nodejs.org.`);
  bytes.write(`${FUSE}:1`, fuse);
  return bytes;
}
