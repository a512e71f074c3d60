// npm test: installs, builds, runs the static checks, then the tests. Arguments go to Vitest alone.
import { existsSync } from 'node:fs';
import { findElectron } from './electron-runtime.mjs';
import { installAndBuild } from './prepare-project.mjs';
import { requireSuccess, runNpm, runTool } from './processes.mjs';

const filters = process.argv.slice(2);
installAndBuild();

if (filters.length === 0) {
  if (existsSync('node_modules/graphene-pk11') || process.env.SEALBENCH_TEST_NO_SKIPS) {
    requireSuccess(
      runNpm(['run', 'check']),
      'The formatter, the linter or the type checker found a fault; see above.',
    );
  } else {
    console.log(
      'Skipped: the static checks, which need the types of the native addon. It could not be built here.',
    );
  }
}

process.env.SEALBENCH_TEST_ELECTRON = findElectron() ?? '';
process.exitCode = runTool('vitest/vitest.mjs', ['run', ...filters]);
