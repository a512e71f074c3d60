// The packages that cannot be bundled: the native addons, and the scripts that load them.
import { copyFileSync, existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { tsImport } from 'tsx/esm/api';

/**
 * @typedef {{ platform: string, architecture: string }} Target
 * @typedef {{ name: string, folder: string, scripts: string[], binary?: string }} Addon
 */

/** @type {Record<string, string>} */
const LIBSQL_SUFFIXES = { win32: '-msvc', linux: '-gnu' };

/**
 * @param {Target} target
 * @param {string} [otherModules] a node_modules to look in first
 * @returns {Addon[]}
 */
export function addonPackages(target, otherModules) {
  const { platform, architecture } = target;
  const both = `${platform}-${architecture}`;
  /** @type {[name: string, scripts: string[], binary?: string][]} */
  const needed = [
    ['pkcs11js', ['index.js'], 'build/Release/pkcs11.node'],
    ['graphene-pk11', ['build/cjs/**/*.js']],
    ['tslib', ['tslib.js']],
    ['libsql', ['index.js', 'auth.js', 'sqlite-error.js']],
    ['@neon-rs/load', ['dist/index.js']],
    ['detect-libc', ['lib/*.js']],
    [`@libsql/${both}${LIBSQL_SUFFIXES[platform] ?? ''}`, [], 'index.node'],
    ['koffi', ['index.cjs', 'src/koffi/index.cjs', 'src/koffi/src/static.cjs']],
    [`@koromix/koffi-${both}`, ['index.js'], `${platform}_${architecture}/koffi.node`],
  ];
  // An addon's own version of a package comes before the project's.
  const places = [otherModules ?? [], 'node_modules/libsql/node_modules', 'node_modules'].flat();
  return needed.map(([name, scripts, binary]) => {
    const folder = places.map((place) => path.resolve(place, name)).find((each) => existsSync(each));
    if (folder === undefined) throw wrongPlatform(`${name} is not installed`, target);
    return { name, folder, scripts, binary };
  });
}

/**
 * @param {Addon[]} addons
 * @param {string} modules the node_modules that they go to
 * @returns {import('electron-builder').FileSet[]}
 */
export function addonFiles(addons, modules) {
  return addons.map(({ name, folder, scripts, binary }) => ({
    from: folder,
    to: `${modules}/${name}`,
    filter: ['package.json', ...scripts, binary ?? []].flat(),
  }));
}

/**
 * Fails unless each addon lies outside the archive and is built for the target.
 * @param {Addon[]} addons
 * @param {string} unpacked
 * @param {Target} target
 */
export async function checkAddons(addons, unpacked, target) {
  /** @type {typeof import('../../src/core/signers/card/modules/machine-code.ts')} */
  const { targetOf } = await tsImport('../../src/core/signers/card/modules/machine-code.ts', import.meta.url);
  for (const { name, binary } of addons) {
    if (binary === undefined) continue;
    const file = path.join(unpacked, name, binary);
    if (!existsSync(file)) throw wrongPlatform(`${name} was not built, or was not unpacked`, target);
    const built = targetOf(readFileSync(file));
    if (built?.platform !== target.platform || built.architecture !== target.architecture)
      throw wrongPlatform(
        `${name} is built for ${built?.platform ?? 'an unknown'} ${built?.architecture ?? 'system'}`,
        target,
      );
  }
}

/**
 * libsql needs this DLL, which a fresh Windows lacks. Windows looks for it beside the addon.
 * @param {string} unpacked
 */
export function addVisualCRuntime(unpacked) {
  copyFileSync(
    path.join(process.env.SystemRoot ?? 'C:\\Windows', 'System32/vcruntime140.dll'),
    path.join(unpacked, '@libsql/win32-x64-msvc/vcruntime140.dll'),
  );
}

/**
 * @param {string} fault
 * @param {Target} target
 */
function wrongPlatform(fault, { platform, architecture }) {
  return new Error(
    `The addon ${fault}, and the package is for ${platform} ${architecture}. Run "npm ci" and "npm run dist" on that system, with a C++ compiler installed.`,
  );
}
