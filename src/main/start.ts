// The packaged app's entry point: the window, or with --cli the console program in bin.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import path from 'node:path';
import { app } from 'electron';

const FAILURE = 2;

function runCommand(): number {
  const name = process.platform === 'win32' ? 'sealbench.exe' : 'sealbench';
  const command = path.join(path.dirname(process.execPath), 'bin', name);
  // Chromium takes what stands before "--" for its own switches.
  const end = process.argv.indexOf('--');
  const { status, error } = spawnSync(command, process.argv.slice(end === -1 ? 2 : end + 1), {
    stdio: 'inherit',
    // Where Electron has no console, as in a pipeline, Windows would show a new one.
    windowsHide: true,
  });
  if (error) process.stderr.write(`sealbench: ${command} could not be started. Install Sealbench again.\n`);
  return status ?? FAILURE;
}

if (process.argv[1] === '--cli') app.exit(runCommand());
else createRequire(__filename)('./main.cjs');
