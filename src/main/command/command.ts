// Sealbench --cli -- ARGUMENTS: the command line, in Electron's main process and with no window.
import { openSync } from 'node:fs';
import path from 'node:path';
import { ReadStream } from 'node:tty';
import { app } from 'electron';
import { runCommand } from '../../cli/program.ts';
import { promptFrom } from '../../cli/prompt.ts';
import { homeFolder } from '../../core/base/home.ts';

/** On Windows, Electron writes to the console that started it, but gives an empty standard input that cannot be replaced. */
function readFromConsole(): void {
  let input: ReadStream | undefined;
  promptFrom(() => (input ??= new ReadStream(openSync('\\\\.\\CONIN$', 'r+'))));
}

async function run(): Promise<void> {
  // A driver's process can start only then.
  await app.whenReady();
  // Chromium takes what stands before "--" for its own switches.
  const end = process.argv.indexOf('--');
  await runCommand(process.argv.slice(end === -1 ? 2 : end + 1));
  for (const stream of [process.stdout, process.stderr]) await new Promise((done) => stream.write('', done));
  app.exit(Number(process.exitCode ?? 0));
}

if (process.platform === 'win32' && process.stderr.isTTY) readFromConsole();
// Apart from the window's, which may be open.
app.setPath('userData', path.join(homeFolder(), 'command'));
app.disableHardwareAcceleration();
app.dock?.hide();
void run();
