import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, realpathSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';

/** Gives the run a scratch folder, a home of its own and, where Xvfb is installed, a display of its own. */
export default async function setUp() {
  const scratch = realpathSync(mkdtempSync(path.join(tmpdir(), 'sealbench-test-')));
  process.env.SEALBENCH_TEST_SCRATCH = scratch;
  process.env.SEALBENCH_HOME = path.join(scratch, 'home');
  for (const name of Object.keys(process.env)) if (/_proxy$/i.test(name)) delete process.env[name];

  let display;
  if (process.env.SEALBENCH_TEST_ELECTRON && existsSync('/usr/bin/Xvfb')) {
    display = spawn('/usr/bin/Xvfb', ['-displayfd', '1', '-screen', '0', '1400x900x24', '-nolisten', 'tcp'], {
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    process.env.DISPLAY = `:${String(await once(display.stdout, 'data')).trim()}`;
  }
  return async () => {
    display?.kill();
    await rm(scratch, { recursive: true, force: true });
  };
}
