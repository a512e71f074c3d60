// The script inside the installed command, which is Node as a single executable. It runs the npm package's own
// scripts, from resources/command. The program is signed and they are not, so it holds a copy of each and runs no
// script that differs: anyone could otherwise use it as a Node that their administrator has allowed.
import { realpathSync } from 'node:fs';
import Module, { createRequire } from 'node:module';
import path from 'node:path';
import { getAsset } from 'node:sea';
import threads, { type WorkerOptions } from 'node:worker_threads';
import { fileURLToPath } from 'node:url';
import { failToLoad } from './load-failure.ts';

/** Node's own step between reading a script and running it. Node 20 has no public hook for `require`. */
interface Compiler {
  _compile: (this: unknown, source: string, file: string, ...rest: unknown[]) => unknown;
}

const FOLDER = path.resolve(realpathSync(process.execPath), '../../resources/command');

function heldCopy(name: string): string | undefined {
  try {
    return Buffer.from(getAsset(name)).toString();
  } catch {
    return undefined;
  }
}

function checkEachScript(): void {
  const compiler = Module.prototype as unknown as Compiler;
  const compile = compiler._compile;
  compiler._compile = function (source, file, ...rest): unknown {
    if (source !== heldCopy(path.relative(FOLDER, file).replaceAll('\\', '/')))
      throw new Error(`${file} is not the file that was installed`);
    return compile.call(this, source, file, ...rest);
  };
}

/** A thread has a loader of its own, so it runs this script before its own. */
function checkThreadsToo(): void {
  threads.Worker = class extends threads.Worker {
    constructor(script: string | URL, options: WorkerOptions = {}) {
      const named = typeof script === 'string' ? script : fileURLToPath(script);
      const task = options.eval ? named : `require(${JSON.stringify(path.resolve(named))});`;
      super(`(() => {${getAsset('installed.js', 'utf8')}\n})();${task}`, { ...options, eval: true });
    }
  };
}

/** `fork` starts this same program again, with a channel, and with the script as its first argument. */
function chooseScript(): string {
  const [, , first = ''] = process.argv;
  if (!process.send || path.dirname(first) !== FOLDER) return path.join(FOLDER, 'sealbench.js');
  process.argv.splice(1, 1);
  return first;
}

checkEachScript();
checkThreadsToo();
if (threads.isMainThread) {
  try {
    createRequire(process.execPath)(chooseScript());
  } catch (error) {
    failToLoad(error);
  }
}
