import { fork } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { ChildPort } from '../../../base/rpc.ts';

/** Starts a process for one driver. Electron has its own way. */
export type Launcher = () => ChildPort;

export const launchWithNode: Launcher = () => {
  // The build puts this entry point beside every chunk. Its output is dropped: drivers print, even PINs.
  const child = fork(fileURLToPath(new URL('driver-process.js', import.meta.url)), {
    execArgv: [],
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  // An idle signer that was never closed must not keep its program alive. A call's timer does that.
  child.unref();
  child.channel?.unref();
  return {
    send: (message) => child.send(message as object, () => undefined),
    onMessage: (listener) => child.on('message', listener),
    onExit: (listener) => child.on('exit', listener).on('error', listener),
    kill: () => child.kill('SIGKILL'),
  };
};
