import path from 'node:path';
import { utilityProcess } from 'electron';
import type { ChildPort } from '../../core/base/rpc.ts';
import { threadPoolSize } from '../../core/base/thread-pool.ts';

export function launchUtility(script: 'token' | 'worker' | 'preview'): ChildPort {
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
