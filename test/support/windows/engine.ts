import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { beforeAll } from 'vitest';
import { newFile, newFolder } from '../files.ts';
import { ROOT, WINDOWS_MODULES } from '../needs.ts';
import { NODE } from './wine.ts';

/** Runs before the engine loads. It notes each use of the runtime for more than reading or writing a key. */
const WATCH = `
  globalThis.byRuntime = new Set();
  {
    const runtime = require('node:crypto');
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(runtime))) {
      if (typeof value === 'function' && /^[a-z]/.test(name) && !/^(create(Public|Private)Key|getFips)$/.test(name))
        runtime[name] = (...values) => (byRuntime.add(name), value(...values));
    }
    const threads = require('node:worker_threads');
    threads.Worker = new Proxy(threads.Worker, { construct: (Worker, values) => (byRuntime.add('Worker'), new Worker(...values)) });
  }
  const scriptUrl = require('node:url').pathToFileURL(__filename).href;`;

const RUNNER = `
  import { readFileSync } from 'node:fs';
  import * as library from './src/core/index.ts';
  import { checkOdd } from './test/support/odd-signatures.ts';
  const engine = { ...library, checkOdd };
  const calls = JSON.parse(readFileSync(process.argv[2], 'utf8'), (key, value) => (key === 'at' ? new Date(value) : value));
  const open = (arg) =>
    arg?.p12 ? engine.openPkcs12Signer(arg.p12, { askPassword: () => arg.password }) : arg?.practice ? engine.openPracticeSigner(arg) : arg;
  (async () => {
    for (const [name, ...args] of calls) {
      byRuntime.clear();
      const result = await Promise.all(args.map(open)).then((values) => engine[name](...values)).catch(({ code, message }) => ({ code, message }));
      console.log(JSON.stringify({ result, byRuntime: [...byRuntime] }));
    }
  })();`;

/**
 * Makes library calls, each a name and its arguments, on Node for Windows. Paths are this machine's. An argument
 * `{ p12, password }` or `{ practice: true, home }` becomes that signer.
 */
export function useEngineOn(wine) {
  const folder = newFolder();
  const outfile = path.join(folder, 'engine.cjs');
  beforeAll(() => {
    symlinkSync(WINDOWS_MODULES, path.join(folder, 'node_modules'));
    buildSync({
      stdin: { contents: RUNNER, resolveDir: ROOT },
      outfile,
      bundle: true,
      platform: 'node',
      external: ['koffi', 'libsql', 'pkcs11js', 'graphene-pk11'],
      banner: { js: WATCH },
      define: { 'import.meta.url': 'scriptUrl' },
      logLevel: 'error',
    });
  });
  return (calls, env) => {
    // From drive Z:, which is this machine's root, its paths need no change.
    const run = wine.run([NODE, outfile, newFile('calls.json', JSON.stringify(calls))], { cwd: 'Z:\\', env });
    if (run.status !== 0) throw new Error(run.stderr);
    return run.lines;
  };
}
