// The entry point of the driver's process under Node.
import { serveDriver } from './serve.ts';

// Ctrl-C reaches the whole process group. The parent decides when this one ends.
process.on('SIGINT', () => undefined);
process.on('disconnect', () => process.exit());

serveDriver({
  send: (message) => process.send?.(message),
  onMessage: (listener) => process.on('message', listener),
});
