import { createHash, randomBytes } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { ContentHash } from '../../src/core/crypto/content-hash.ts';
import { SMALLEST_FOR_THREAD, startHashThreads } from '../../src/core/crypto/hash-threads.ts';

const machine = vi.hoisted(() => ({ cores: 2 }));
vi.mock('node:os', async (original) => ({
  ...(await original()),
  availableParallelism: () => machine.cores,
}));

const MIB = 1 << 20;
const NAMES = ['sha256', 'sha1'];
const bytes = randomBytes(6 * MIB);
const expected = (chunks) =>
  NAMES.map((name) => chunks.reduce((hash, chunk) => hash.update(chunk), createHash(name)).digest());

async function digestsOf(chunks, isBusy) {
  const hash = await ContentHash.open(NAMES, SMALLEST_FOR_THREAD, isBusy);
  try {
    for (const chunk of chunks) {
      const copy = Buffer.from(chunk);
      await hash.update(copy);
      copy.fill(0);
    }
    return await hash.digests();
  } finally {
    hash.close();
  }
}

describe.each([
  [1, 0],
  [2, 1],
  [8, 2],
])('on %i cores, with %i threads', (cores, threads) => {
  test("the digests are the runtime's, however the bytes are cut and with two contents at once", async () => {
    machine.cores = cores;
    expect(await startHashThreads(SMALLEST_FOR_THREAD)).toHaveLength(threads);
    expect(await startHashThreads(SMALLEST_FOR_THREAD - 1)).toEqual([]);
    const chunk = fc
      .tuple(fc.nat(1000), fc.constantFrom(1, 70_000, MIB, 2 * MIB, 5 * MIB), fc.integer({ min: -1, max: 1 }))
      .map(([start, size, more]) => bytes.subarray(start, start + size + more));
    const content = fc.array(chunk, { maxLength: 6 });
    await fc.assert(
      fc.asyncProperty(fc.tuple(content, content), async (contents) => {
        expect(await Promise.all(contents.map((chunks, place) => digestsOf(chunks, place === 1)))).toEqual(
          contents.map(expected),
        );
      }),
      { seed: 8, numRuns: 15 },
    );
  });
});

test('a thread that ends gives an error and no digest, and the next content gets a new one', async () => {
  machine.cores = 2;
  const hash = await ContentHash.open(NAMES, SMALLEST_FOR_THREAD);
  await hash.update(bytes);
  await (await startHashThreads(SMALLEST_FOR_THREAD))[0].terminate();
  await expect(hash.digests()).rejects.toThrow('the hashing thread ended');
  expect(await digestsOf([bytes])).toEqual(expected([bytes]));
});

test('one content after another takes no more shared memory', async () => {
  await digestsOf([bytes]);
  const made = vi.spyOn(globalThis, 'SharedArrayBuffer');
  for (let count = 0; count < 3; count++) expect(await digestsOf([bytes])).toEqual(expected([bytes]));
  expect(made).not.toHaveBeenCalled();
});
