import type { Port } from '../core/base/rpc.ts';
import { STARTED } from '../contract/channels.ts';

/** A utility process's channel to the main process, which sends nothing until someone listens here. */
export const parentPort: Port = {
  send: (message) => {
    process.parentPort.postMessage(message);
  },
  onMessage: (listener) => {
    process.parentPort.on('message', ({ data }) => {
      listener(data);
    });
    process.parentPort.postMessage(STARTED);
  },
};
