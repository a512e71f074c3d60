// The program of a thread that inspects the files of a batch. It answers each request in turn.
import { parentPort, workerData } from 'node:worker_threads';
import { setCryptographyFallback, usesCng } from '../crypto/provider.ts';
import { InputFile } from '../files/input-file.ts';
import { inspectInput } from './inspect-input.ts';
import { type InspectRequest, toMessage } from './inspected-message.ts';

const parent = workerData as { mayFallBack: boolean; usesCng: boolean };
// Each thread loads CNG for itself. One that cannot leaves the work to the others.
if (usesCng() !== parent.usesCng) throw new Error('this thread has another provider than its parent');
setCryptographyFallback(parent.mayFallBack);

async function answer({ name, bytes }: InspectRequest): Promise<void> {
  try {
    const input = InputFile.inMemory(name, Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
    parentPort?.postMessage(toMessage(await inspectInput(input, { advance: () => undefined })));
  } catch {
    // The main thread then tries for itself, and so meets the error.
    parentPort?.postMessage(null);
  }
}

let latest = Promise.resolve();
parentPort?.on('message', (request: InspectRequest) => {
  latest = latest.then(() => answer(request));
});
// A request that was lost is answered too, to keep the order.
parentPort?.on('messageerror', () => {
  latest = latest.then(() => parentPort?.postMessage(null));
});
parentPort?.postMessage('ready');
