// Builds dist/cli: CommonJS, bundled with its dependencies and compiled beforehand, because each starts faster.
import { chmodSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { build } from 'esbuild';
import { runNode } from './processes.mjs';

const PROGRAM = 'dist/cli/program.js';
const PRELUDE = "'use strict'; const bundleUrl = require('node:url').pathToFileURL(__filename).href;";
/** Large, and of no use in most runs. Each gets a file of its own, which is read only when it is needed. */
const SELDOM_USED = ['node-forge', 'http-proxy-agent', 'https-proxy-agent', 'xpath'];

/** @type {import('esbuild').Plugin} */
const SET_APART = {
  name: 'set-apart',
  setup: ({ onResolve }) =>
    onResolve({ filter: new RegExp(`^(${SELDOM_USED.join('|')})$`) }, ({ path: name }) => ({
      path: `./packages/${name}.js`,
      external: true,
    })),
};

/**
 * commander and xml-crypto load these at once, for features that Sealbench does not use.
 * @type {import('esbuild').Plugin}
 */
const LOAD_ON_USE = {
  name: 'load-on-use',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^(node:child_process|xpath)$/ }, ({ path: name, importer }) =>
      /node_modules.(commander|xml-crypto)/.test(importer) ? { path: name, namespace: 'on-use' } : undefined,
    );
    onLoad({ filter: /./, namespace: 'on-use' }, ({ path: name }) => ({
      contents: `module.exports = new Proxy({}, { get: (_, member) => require('${name}')[member] });`,
    }));
  },
};

/**
 * @param {import('esbuild').BuildOptions} forNode
 * @param {Record<string, string>} processes the entry points of the processes that the command starts
 */
export async function buildCommand(forNode, processes) {
  /** @type {import('esbuild').BuildOptions} */
  const options = {
    ...forNode,
    outdir: 'dist/cli',
    format: 'cjs',
    splitting: false,
    minify: true,
    // Code from a cache cannot call import().
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': 'bundleUrl' },
  };
  await Promise.all([
    build({
      ...options,
      entryPoints: Object.fromEntries(SELDOM_USED.map((name) => [`packages/${name}`, name])),
    }),
    build({ ...options, entryPoints: ['src/cli/sealbench.ts'] }),
    build({ ...options, entryPoints: processes, banner: { js: PRELUDE } }),
    build({
      ...options,
      entryPoints: ['src/cli/program.ts'],
      legalComments: 'linked',
      plugins: [LOAD_ON_USE, SET_APART],
      banner: { js: `(function (require, __filename) { ${PRELUDE} const module = {};` },
      footer: { js: 'return module.exports; })' },
    }),
  ]);
  writeFileSync(PROGRAM, asAscii(readFileSync(PROGRAM, 'utf8')));
  writeFileSync('dist/cli/package.json', '{ "type": "commonjs" }\n');
  chmodSync('dist/cli/sealbench.js', 0o755);
  await warmUp(options);
}

/**
 * Makes the caches in a Node that is started as the command will be, since V8 refuses one made with other flags.
 * @param {import('esbuild').BuildOptions} options
 */
async function warmUp(options) {
  const home = mkdtempSync(path.join(tmpdir(), 'sealbench-build-'));
  try {
    await build({
      ...options,
      entryPoints: { run: 'scripts/warm-up/run.ts' },
      outdir: home,
      outExtension: { '.js': '.cjs' },
    });
    const env = { ...process.env, SEALBENCH_HOME: home };
    for (const command of ['verify', 'sign']) {
      const args = [path.join(home, 'run.cjs'), PROGRAM, command];
      if (runNode(args, { env, stdio: ['ignore', 'ignore', 'inherit'] }) !== 0)
        console.warn(`The command did not ${command} its sample here, so it may start more slowly.`);
    }
  } finally {
    rmSync(home, { recursive: true, force: true });
  }
}

/**
 * esbuild escapes everything but regular expressions.
 * @param {string} code
 */
function asAscii(code) {
  return code.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}
