// node scripts/build.mjs [command|library|app]...: builds those parts of dist/, or all of them.
import { chmodSync, copyFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build } from 'rolldown';
import { bundle } from './bundle.mjs';
import { entryPointsIn } from './entry-points.mjs';
import { recordBundledPackages } from './packaging/third-party.mjs';
import { requireSuccess, runTool } from './processes.mjs';

const NODE = 'node20.19';
/** That of Electron 25, the oldest runtime that Sealbench is tested on. */
const ELECTRONS_NODE = 'node18.15';

/** What the engine starts as a process or a thread, and looks for beside itself. */
const ENGINE_THREADS = { 'inspect-thread': 'src/core/verify/inspect-thread.ts' };
const ENGINE_PROGRAMS = {
  'driver-process': 'src/core/signers/card/host/driver-process.ts',
  ...ENGINE_THREADS,
};

/** @param {string} folder */
async function buildCommand(folder) {
  const programs = { sealbench: 'src/cli/sealbench.ts', ...ENGINE_PROGRAMS };
  recordBundledPackages(
    'command',
    await bundle({ programs, folder, extension: '.js', target: NODE, minify: true }),
  );
  writeFileSync(`${folder}/package.json`, '{ "type": "commonjs" }\n');
  chmodSync(`${folder}/sealbench.js`, 0o755);
}

/** @param {string} folder */
async function buildLibrary(folder) {
  await build({
    input: { index: 'src/core/index.ts', ...ENGINE_PROGRAMS },
    platform: 'node',
    external: (name) => !name.startsWith('.') && !path.isAbsolute(name) && !name.startsWith('src/'),
    transform: { target: NODE },
    checks: { pluginTimings: false, ineffectiveDynamicImport: false },
    output: { dir: folder, format: 'esm' },
  });
  requireSuccess(
    runTool('typescript/bin/tsc', ['--project', 'tsconfig.library.json']),
    "The library's types could not be written; see above.",
  );
}

async function buildPages() {
  const vite = await import('vite');
  return [await vite.build({ configFile: 'vite.config.js' })]
    .flat()
    .flatMap((result) => ('output' in result ? result.output : []))
    .flatMap((file) => (file.type === 'chunk' ? file.moduleIds : file.originalFileNames));
}

/** @param {string} folder */
async function buildApp(folder) {
  const options = { folder, extension: '.cjs', target: ELECTRONS_NODE };
  const programs = {
    main: 'src/main/main.ts',
    start: 'src/main/start.ts',
    ...entryPointsIn('src/utility'),
    ...ENGINE_THREADS,
  };
  const sources = await Promise.all([
    bundle({ ...options, programs }),
    // Alone, since a sandboxed script can load no second file.
    bundle({ ...options, programs: { preload: 'src/preload/preload.ts' } }),
    buildPages(),
  ]);
  recordBundledPackages('app', sources.flat());
  copyFileSync('resources/icon.png', `${folder}/icon.png`);
}

const PARTS = [
  { name: 'command', folder: 'dist/cli', make: buildCommand },
  { name: 'library', folder: 'dist/library', make: buildLibrary },
  { name: 'app', folder: 'dist/app', make: buildApp },
];

const known = PARTS.map(({ name }) => name);
const named = process.argv.slice(2);
requireSuccess(named.every((name) => known.includes(name)) ? 0 : 2, `The parts are: ${known.join(', ')}.`);
const chosen = PARTS.filter(({ name }) => named.length === 0 || named.includes(name));
for (const { folder } of chosen) rmSync(folder, { recursive: true, force: true });
await Promise.all(chosen.map(({ make, folder }) => make(folder)));
