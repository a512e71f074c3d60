import path from 'node:path';
import { newFolder } from './files.ts';
import { ROOT } from './needs.ts';
import { start, tool } from './run.ts';

/** Builds a commit as it was, with its own lock file and build script. */
export function buildRelease(commit) {
  const cwd = newFolder();
  tool('git', ['clone', '--quiet', '--shared', '--no-checkout', ROOT, cwd]);
  tool('git', ['checkout', '--quiet', commit], { cwd });
  // No card is used, so the native addon need not be compiled.
  tool('npm', ['ci', '--ignore-scripts', '--prefer-offline', '--no-audit', '--include=dev'], { cwd });
  tool(process.execPath, ['scripts/build.mjs'], { cwd });
  return {
    folder: cwd,
    sealbench: (args, options) =>
      start(process.execPath, [path.join(cwd, 'dist/cli/sealbench.js'), ...args], options).ended,
    /** Runs a module's text beside the release's source, for what only its window could store. */
    evaluate: (code, env) =>
      tool(process.execPath, ['--import', 'tsx', '--input-type=module', '--eval', code], {
        cwd,
        env: { ...process.env, ...env },
      }),
  };
}
