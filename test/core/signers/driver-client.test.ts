import { expect, onTestFinished, test, vi } from 'vitest';
import { DriverClient } from '../../../src/core/signers/card/host/driver-client.ts';

test('a driver that never answers is ended, and named as unresponsive', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  const silent = {
    send: () => queueMicrotask(() => vi.runAllTimers()),
    onMessage() {},
    onExit() {},
    kill: vi.fn(),
  };
  await expect(DriverClient.start(process.execPath, () => silent)).rejects.toMatchObject({
    code: 'driver-unresponsive',
  });
  expect(silent.kill).toHaveBeenCalled();
});
