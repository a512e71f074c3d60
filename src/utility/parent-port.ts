import type { Port } from '../core/base/rpc.ts';

/** A utility process's channel to the main process. */
export const parentPort: Port = {
  send: (message) => {
    process.parentPort.postMessage(message);
  },
  onMessage: (listener) =>
    process.parentPort.on('message', ({ data }) => {
      listener(data);
    }),
};
