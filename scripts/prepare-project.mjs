import { statSync } from 'node:fs';
import { requireSuccess, runNode, runNpm } from './processes.mjs';

/**
 * npm writes its own lock file in node_modules at the end of each install.
 * @returns {boolean}
 */
function isInstalled() {
  const installed = statSync('node_modules/.package-lock.json', { throwIfNoEntry: false });
  return installed !== undefined && installed.mtimeMs >= statSync('package-lock.json').mtimeMs;
}

/**
 * Installs the packages where they are missing or out of date, and builds.
 * @param {string[]} [parts] of the build; all of them if none is named
 * @returns {void}
 */
export function installAndBuild(parts = []) {
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
  requireSuccess(
    major > 20 || (major === 20 && minor >= 19) ? 0 : 1,
    `Sealbench needs Node 20.19 or later, and this is ${process.version}. Install a newer Node.`,
  );

  if (isInstalled()) {
    requireSuccess(runNode(['scripts/build.mjs', ...parts]), 'The build failed; see above.');
    return;
  }
  console.log('Installing packages and building. This takes a minute the first time.');
  // npm runs the build itself, as the package's prepare script.
  requireSuccess(
    runNpm(['ci', '--include=dev', '--loglevel=error']),
    'Installing failed; see above. Check the network, then try again.',
  );
}
