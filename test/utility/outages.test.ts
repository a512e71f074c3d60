import { expect, onTestFinished, test, vi } from 'vitest';
import { REQUESTS } from '../../src/core/trust/network/requests.ts';
import { Outages } from '../../src/utility/worker/outages.ts';

const ADDRESS = 'http://crl.example/ca.crl';

const [SKIPPED, ASKED] = ['down', 'answer'];

test.each([
  ['skipped after a long wait', {}, SKIPPED],
  ['asked again if it failed at once', { wait: 100 }, ASKED],
  ['asked again after five minutes', { pause: 5 * 60_000 }, ASKED],
  ['asked again if the wait was cancelled', { signal: AbortSignal.abort() }, ASKED],
  ['asked again if it failed as the address of an issuer', { first: REQUESTS.issuers(ADDRESS) }, ASKED],
  [
    'asked again if it failed as an OCSP responder',
    { first: REQUESTS.ocsp(ADDRESS, Buffer.alloc(1)) },
    ASKED,
  ],
])('a server is %s', async (_, story, outcome) => {
  const { first = REQUESTS.crl(ADDRESS), wait = 10_000, pause = 60_000, signal } = story;
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const fetch = vi.fn(async () => 'answer');
  fetch.mockImplementationOnce(async () => {
    vi.advanceTimersByTime(wait);
    throw new Error('down');
  });
  const outages = new Outages(fetch);
  await expect(outages.noting(first, signal)).rejects.toThrow('down');
  vi.advanceTimersByTime(pause);
  expect(await outages.skipping(REQUESTS.crl(ADDRESS)).catch(({ message }) => message)).toBe(outcome);
});
