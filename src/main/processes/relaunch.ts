import type { ChildPort } from '../../core/base/rpc.ts';
import { STARTED } from '../../contract/channels.ts';

const MAX_LAUNCHES = 3;

/**
 * Holds messages until the process says that it has started, and launches it again if it ends before that.
 * Nothing has reached it by then, so no call and no PIN is ever sent twice.
 */
export function withRelaunch(launch: () => ChildPort): ChildPort {
  const messageListeners: ((message: unknown) => void)[] = [];
  const exitListeners: (() => void)[] = [];
  let held: unknown[] | undefined = [];
  let launchesLeft = MAX_LAUNCHES;

  function start(): ChildPort {
    launchesLeft--;
    const started = launch();
    started.onMessage((message) => {
      if (message !== STARTED) {
        for (const listener of messageListeners) listener(message);
        return;
      }
      for (const waiting of held ?? []) started.send(waiting);
      held = undefined;
    });
    started.onExit(() => {
      if (held && launchesLeft > 0) child = start();
      else for (const listener of exitListeners) listener();
    });
    return started;
  }

  let child = start();
  return {
    send(message) {
      if (held) held.push(message);
      else child.send(message);
    },
    onMessage: (listener) => messageListeners.push(listener),
    onExit: (listener) => exitListeners.push(listener),
    kill() {
      launchesLeft = 0;
      held?.splice(0);
      child.kill();
    },
  };
}
