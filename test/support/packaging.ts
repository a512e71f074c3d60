import path from 'node:path';
import { expect } from 'vitest';
import { newFolder } from './files.ts';
import { ROOT } from './needs.ts';
import { start } from './run.ts';

/** Runs electron-builder with the project's own configuration, round a stand-in runtime. */
export async function packageStandIn(runtime, args, env = {}, output = newFolder()) {
  const { status, stdout, stderr } = await start(
    process.execPath,
    [
      path.join(ROOT, 'node_modules/electron-builder/cli.js'),
      ...args,
      `--config.electronDist=${runtime}`,
      `--config.directories.output=${output}`,
    ],
    {
      cwd: ROOT,
      env: {
        ELECTRON_BUILDER_OFFLINE: 'true',
        NO_UPDATE_NOTIFIER: '1',
        SEALBENCH_SIGN_COMMAND: undefined,
        ...env,
      },
    },
  ).ended;
  return { status, output, log: stdout + stderr };
}

/** Runs "dist:msi" or "dist:deb" on a packaged folder. Gives the package, which is put beside that. */
export async function packageFolder(kind, folder, env = {}) {
  const script = path.join(ROOT, `scripts/packaging/${kind}.mjs`);
  const options = { cwd: ROOT, env: { SEALBENCH_SIGN_COMMAND: undefined, ...env } };
  const { status, stdout, stderr } = await start(process.execPath, [script, folder], options).ended;
  expect(status, stdout + stderr).toBe(0);
  return stdout.trim().split('\n').at(-1);
}
