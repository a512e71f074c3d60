// A stand-in for the runtime's worker does the real work, and fails when it is told to.
import { EventEmitter } from 'node:events';
import { expect, test, vi } from 'vitest';
import { InputFile } from '../../src/core/files/input-file.ts';
import { inspectInput } from '../../src/core/verify/inspect-input.ts';
import { InspectThread } from '../../src/core/verify/inspect-threads.ts';
import { toMessage } from '../../src/core/verify/inspected-message.ts';
import { signed } from '../support/formats.ts';

const workers = vi.hoisted(() => []);
vi.mock('node:worker_threads', async (original) => ({
  ...(await original()),
  Worker: class extends EventEmitter {
    requests = [];
    constructor() {
      super();
      workers.push(this);
    }
    ref = vi.fn();
    unref = vi.fn();
    postMessage(request) {
      this.requests.push(request);
    }
    async answer() {
      const { name, bytes } = this.requests.shift();
      this.emit(
        'message',
        toMessage(await inspectInput(InputFile.inMemory(name, bytes), { advance: vi.fn() })),
      );
    }
  },
}));

const NAMES = ['a', 'b', 'c'];
const files = await Promise.all(NAMES.map((name) => signed(name, 'dcarcsf', { name })));

async function busyThread() {
  const thread = await InspectThread.start();
  const worker = workers.at(-1);
  worker.emit('message', 'ready');
  const results = Promise.all(files.map((bytes) => thread.inspect({ name: 'file', bytes })));
  return { thread, worker, names: results.then((all) => all.map((each) => each?.content.name)) };
}

test('after an answer is lost, the next still goes to its own file', async () => {
  const { worker, names } = await busyThread();
  worker.requests.shift();
  worker.emit('messageerror', new Error('lost'));
  await worker.answer();
  await worker.answer();
  expect(await names).toEqual([undefined, 'b', 'c']);
});

test('a thread that dies hands its files back, and takes no more', async () => {
  const { thread, worker, names } = await busyThread();
  await worker.answer();
  worker.emit('error', new Error('out of memory'));
  worker.emit('exit', 1);
  expect([await names, thread.hasRoom]).toEqual([['a', undefined, undefined], false]);
});
