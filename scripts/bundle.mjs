// Bundles for Node and for Electron. What a program reaches only by import() becomes a file of its own, which is
// not even read until then. That is all that it takes to keep a large package out of start-up.
import { build } from 'rolldown';

/** They load a compiled file from their own folder, so they cannot be bundled. */
const NATIVE_PACKAGES = ['pkcs11js', 'graphene-pk11', 'libsql', 'koffi'];

/** Modules that a package loads at once, for features that Sealbench does not use. */
const UNUSED_BY = {
  xpath: 'xml-crypto',
  'node:child_process': 'commander',
  'tar-stream': 'archiver',
  'readdir-glob': 'archiver',
  lazystream: 'archiver',
};

/** @type {import('rolldown').Plugin} */
const LEAVE_OUT_UNUSED = {
  name: 'leave-out-unused',
  resolveId(name, importer) {
    const owner = Object.entries(UNUSED_BY).find(([unused]) => unused === name)?.[1];
    return owner && importer?.split(/[\\/]/).includes(owner) ? `\0unused:${name}` : null;
  },
  load: (id) => (id.startsWith('\0unused:') ? 'module.exports = {};' : null),
};

/**
 * readable-stream is a copy of the runtime's own streams, which are loaded already.
 * @type {import('rolldown').Plugin}
 */
const USE_RUNTIME_STREAMS = {
  name: 'use-runtime-streams',
  resolveId: (name) => (name === 'readable-stream' ? { id: 'node:stream', external: true } : null),
};

/**
 * CommonJS, because Node loads it faster, and Electron 25's import() cannot see into the packaged app's archive.
 * @param {object} options
 * @param {Record<string, string>} options.programs the source of each, by the name of its file
 * @param {string} options.folder
 * @param {string} options.extension
 * @param {string} options.target
 * @param {boolean} [options.minify]
 * @returns {Promise<string[]>} the files that went in
 */
export async function bundle({ programs, folder, extension, target, minify = false }) {
  const { output } = await build({
    input: programs,
    platform: 'node',
    external: ['electron', ...NATIVE_PACKAGES],
    transform: { target },
    plugins: [LEAVE_OUT_UNUSED, USE_RUNTIME_STREAMS],
    checks: { pluginTimings: false, ineffectiveDynamicImport: false },
    output: {
      dir: folder,
      format: 'cjs',
      strict: true,
      dynamicImportInCjs: false,
      minify,
      // All in one folder, so that any of them finds a program beside itself.
      entryFileNames: `[name]${extension}`,
      chunkFileNames: `[name]-[hash]${extension}`,
    },
  });
  return output.flatMap((file) => (file.type === 'chunk' ? file.moduleIds : []));
}
