// npm test: installs, builds, then runs the static checks beside the tests. Arguments go to Vitest alone.
import { existsSync } from 'node:fs';
import { findElectron } from './electron-runtime.mjs';
import { installAndBuild } from './prepare-project.mjs';
import { requireSuccess, runTool, startNpm } from './processes.mjs';

/** @returns {Promise<number>} */
function startStaticChecks() {
  if (existsSync('node_modules/graphene-pk11') || process.env.SEALBENCH_TEST_NO_SKIPS)
    return startNpm(['run', 'check']);
  console.log(
    'Skipped: the static checks, which need the types of the native addon. It could not be built here.',
  );
  return Promise.resolve(0);
}

const filters = process.argv.slice(2);
installAndBuild();

const checking = filters.length === 0 ? startStaticChecks() : Promise.resolve(0);
process.env.SEALBENCH_TEST_ELECTRON = findElectron() ?? '';
process.exitCode = runTool('vitest/vitest.mjs', ['run', ...filters]);
requireSuccess(
  await checking,
  'The formatter, the linter or the type checker found a fault. "npm run check" shows it again.',
);
