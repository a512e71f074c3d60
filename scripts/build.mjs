// node scripts/build.mjs [command|library|app]...: builds those parts of dist/, or all of them.
import { copyFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { buildCommand } from './build-command.mjs';
import { buildKernel } from './build-kernel.mjs';
import { entryPointsIn } from './entry-points.mjs';
import { recordBundledPackages } from './packaging/third-party.mjs';
import { requireSuccess, runTool } from './processes.mjs';

const NATIVE = ['pkcs11js', 'graphene-pk11', 'libsql', 'koffi'];
const DRIVER_PROCESS = { 'driver-process': 'src/core/signers/card/host/driver-process.ts' };

/** @type {import('esbuild').BuildOptions} */
const FOR_NODE = {
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  format: 'esm',
  splitting: true,
  logLevel: 'warning',
};

/**
 * CommonJS for Node 18 is what Electron 25, the oldest runtime that Sealbench is tested on, can load.
 * @type {import('esbuild').BuildOptions}
 */
const FOR_ELECTRON = {
  outdir: 'dist/app',
  outExtension: { '.js': '.cjs' },
  bundle: true,
  platform: 'node',
  target: 'node18.15',
  external: ['electron', ...NATIVE],
  define: { 'import.meta.url': '__filename' },
  // Its import() cannot see into the packaged app's archive, where require() can.
  supported: { 'dynamic-import': false },
  metafile: true,
  logLevel: 'warning',
};

/** @type {import('esbuild').Plugin} */
const DRIVERS_IN_UTILITY_PROCESSES = {
  name: 'drivers-in-utility-processes',
  setup: ({ onResolve }) =>
    onResolve({ filter: /(card|^\.)\/launch\.ts$/ }, () => ({
      path: path.resolve('src/main/command/launch.ts'),
    })),
};

/** @param {import('esbuild').BuildOptions} options */
async function buildForElectron(options) {
  const { metafile } = await build({ ...FOR_ELECTRON, ...options });
  return Object.values(metafile?.outputs ?? {}).flatMap(({ inputs }) => Object.keys(inputs));
}

async function buildPages() {
  const { build: buildRenderer } = await import('vite');
  const results = [await buildRenderer({ configFile: 'vite.config.js' })].flat();
  return results
    .flatMap((result) => ('output' in result ? result.output : []))
    .flatMap((file) => (file.type === 'chunk' ? file.moduleIds : file.originalFileNames));
}

async function buildLibrary() {
  await build({
    ...FOR_NODE,
    entryPoints: { index: 'src/core/index.ts', ...DRIVER_PROCESS },
    outdir: 'dist/library',
    packages: 'external',
  });
  requireSuccess(
    runTool('typescript/bin/tsc', ['--project', 'tsconfig.library.json']),
    "The library's types could not be written; see above.",
  );
}

async function buildApp() {
  const sources = await Promise.all([
    buildForElectron({
      entryPoints: {
        main: 'src/main/main.ts',
        preload: 'src/preload/preload.ts',
        start: 'src/main/start.ts',
        ...entryPointsIn('src/utility'),
      },
    }),
    buildForElectron({
      entryPoints: ['src/main/command/command.ts'],
      plugins: [DRIVERS_IN_UTILITY_PROCESSES],
    }),
    buildPages(),
  ]);
  recordBundledPackages(sources.flat());
  copyFileSync('resources/icon.png', 'dist/app/icon.png');
}

const PARTS = [
  {
    name: 'command',
    folder: 'dist/cli',
    make: () => buildCommand({ ...FOR_NODE, external: NATIVE }, DRIVER_PROCESS),
  },
  { name: 'library', folder: 'dist/library', make: buildLibrary },
  { name: 'app', folder: 'dist/app', make: buildApp },
];

const known = PARTS.map(({ name }) => name);
const named = process.argv.slice(2);
requireSuccess(named.every((name) => known.includes(name)) ? 0 : 2, `The parts are: ${known.join(', ')}.`);
const chosen = PARTS.filter(({ name }) => named.length === 0 || named.includes(name));
for (const { folder } of chosen) rmSync(folder, { recursive: true, force: true });
buildKernel();
await Promise.all(chosen.map(({ make }) => make()));
