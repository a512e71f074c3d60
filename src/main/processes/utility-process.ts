import path from 'node:path';
import { app, utilityProcess } from 'electron';
import type { ChildPort } from '../../core/base/rpc.ts';
import { threadPoolSize } from '../../core/base/thread-pool.ts';
import { withRelaunch } from './relaunch.ts';

type Script = 'token' | 'worker' | 'preview';

const MAX_CONNECTION_SECONDS = 120;

/**
 * A child of Chromium that has not heard from its parent within 15 seconds exits, silently and with code 0. A
 * machine that is starved or scanning for viruses can take longer than that. Call this before the app is ready.
 */
export function allowSlowStarts(): void {
  app.commandLine.appendSwitch('ipc-connection-timeout', String(MAX_CONNECTION_SECONDS));
}

export function launchUtility(script: Script): ChildPort {
  return withRelaunch(() => fork(script));
}

function fork(script: Script): ChildPort {
  const child = utilityProcess.fork(path.join(__dirname, `${script}.cjs`), [], {
    serviceName: `Sealbench ${script}`,
    ...(script === 'worker' && { env: { ...process.env, UV_THREADPOOL_SIZE: threadPoolSize() } }),
    // Drivers print, even PINs.
    stdio: 'ignore',
    // On macOS a card's driver is signed by its maker, not by us.
    allowLoadingUnsignedLibraries: script === 'token',
  });
  // A fatal error is followed by an exit, which is what gets reported.
  child.on('error', () => undefined);
  return {
    send: (message) => {
      child.postMessage(message);
    },
    onMessage: (listener) => child.on('message', listener),
    onExit: (listener) => child.on('exit', listener),
    kill: () => child.kill() || child.once('spawn', () => child.kill()),
  };
}
