// Builds dist/: the command, the library with its types, and the workstation.
import { copyFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';
import { build as buildRenderer } from 'vite';
import { buildCommand } from './build-command.mjs';
import { buildKernel } from './build-kernel.mjs';
import { entryPointsIn } from './entry-points.mjs';
import { recordBundledPackages } from './packaging/third-party.mjs';
import { runTool } from './processes.mjs';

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
  const results = [await buildRenderer({ configFile: 'vite.config.js' })].flat();
  return results
    .flatMap((result) => ('output' in result ? result.output : []))
    .flatMap((file) => (file.type === 'chunk' ? file.moduleIds : file.originalFileNames));
}

rmSync('dist', { recursive: true, force: true });
buildKernel();
const buildingApp = Promise.all([
  buildForElectron({
    entryPoints: {
      main: 'src/main/main.ts',
      preload: 'src/preload/preload.ts',
      start: 'src/main/start.ts',
      ...entryPointsIn('src/utility'),
    },
  }),
  buildForElectron({ entryPoints: ['src/main/command/command.ts'], plugins: [DRIVERS_IN_UTILITY_PROCESSES] }),
  buildPages(),
]);
await Promise.all([
  buildCommand({ ...FOR_NODE, external: NATIVE }, DRIVER_PROCESS),
  build({
    ...FOR_NODE,
    entryPoints: { index: 'src/core/index.ts', ...DRIVER_PROCESS },
    outdir: 'dist/library',
    packages: 'external',
  }),
  buildingApp,
]);
recordBundledPackages((await buildingApp).flat());
copyFileSync('resources/icon.png', 'dist/app/icon.png');
process.exitCode = runTool('typescript/bin/tsc', ['--project', 'tsconfig.library.json']);
