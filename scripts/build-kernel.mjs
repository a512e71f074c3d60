// Compiles the Deflate kernel from AssemblyScript into a module that every bundle, and the tests, can import.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { requireSuccess, runTool } from './processes.mjs';

const FOLDER = 'src/core/formats/dcarc/deflate';
const BINARY = 'dist/kernel.wasm';
/** Of 64 KiB: the tables, a mebibyte of input and two of output. */
const PAGES = '52';

export function buildKernel() {
  mkdirSync('dist', { recursive: true });
  const options = ['-O3', '--runtime', 'stub', '--initialMemory', PAGES, '--outFile', BINARY];
  requireSuccess(
    runTool('assemblyscript/bin/asc.js', [`${FOLDER}/assembly/kernel.ts`, ...options]),
    'The Deflate kernel did not compile; see above.',
  );
  const code = readFileSync(BINARY).toString('base64');
  writeFileSync(`${FOLDER}/kernel-code.js`, `export const KERNEL_CODE = '${code}';\n`);
  rmSync(BINARY);
}
