// The entry point of the utility process that does the file work.
import { removeUnfinishedFiles } from '../core/files/output-file.ts';
import { Peer } from '../core/base/rpc.ts';
import { checkingCalls } from './worker/checking.ts';
import { openingCalls } from './worker/opening.ts';
import { pairingCalls } from './worker/pairs.ts';
import type { WorkerCalls } from '../contract/worker-process.ts';
import { repositoryCalls } from './worker/repository.ts';
import { signingCalls } from './worker/signing.ts';
import { trustCalls } from './worker/trust.ts';
import { WorkerContext } from './worker/context.ts';
import { parentPort } from './parent-port.ts';

const context = new WorkerContext(() => main);
const calls: WorkerCalls = {
  ...openingCalls,
  ...pairingCalls(context),
  ...signingCalls(context),
  ...checkingCalls(context),
  ...repositoryCalls(context),
  ...trustCalls,
  cancel(task) {
    context.cancel(task);
  },
};
const main: WorkerContext['main'] = new Peer(parentPort, calls);

process.on('exit', removeUnfinishedFiles);
for (const signal of ['SIGHUP', 'SIGTERM'] as const) process.on(signal, () => process.exit());
