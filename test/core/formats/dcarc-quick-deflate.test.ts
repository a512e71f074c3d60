import { deflateRawSync, inflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CHUNK_SIZE } from '../../../src/core/files/release.ts';
import { EffortPlan } from '../../../src/core/formats/dcarc/deflate/effort.ts';
import { huffmanCode } from '../../../src/core/formats/dcarc/deflate/huffman.ts';
import { loadKernel } from '../../../src/core/formats/dcarc/deflate/kernel.ts';
import { quickDeflate } from '../../../src/core/formats/dcarc/deflate/quick.ts';
import { figures, noise, repeatedNoise, table, text, words } from '../../support/content.ts';

const kernel = loadKernel();
const WINDOW = 32 << 10;
const LAST_BLOCK = Buffer.of(3, 0);

function expectRoundTrip(bytes, start = 0) {
  const stream = Buffer.concat([quickDeflate(kernel, bytes, start), LAST_BLOCK]);
  const dictionary = start > 0 ? bytes.subarray(0, start) : undefined;
  const { buffer, engine } = inflateRawSync(stream, { info: true, dictionary });
  expect(buffer.equals(bytes.subarray(start))).toBe(true);
  expect(engine.bytesWritten).toBe(stream.length);
}

describe('what the quick encoder makes is inflated by zlib', () => {
  test('for any mixture of data', () => {
    const run = (size, seed) => Buffer.alloc(size, seed);
    const size = fc.oneof(fc.nat(600), fc.nat(400_000));
    const part = fc
      .tuple(fc.constantFrom(noise, text, repeatedNoise, run), size, fc.nat(3))
      .map(([kind, length, seed]) => kind(length, seed));
    fc.assert(
      fc.property(fc.array(part, { maxLength: 8 }), fc.nat(WINDOW), fc.boolean(), (parts, start, follows) => {
        const bytes = Buffer.concat(parts).subarray(0, CHUNK_SIZE);
        expectRoundTrip(bytes, follows ? Math.min(start, bytes.length) : 0);
      }),
      { seed: 8, numRuns: 200 },
    );
  });

  test('for a match of each length, also at the very end', () => {
    const [first, gap] = [noise(600, 1), noise(100, 2)];
    for (let length = 0; length <= 600; length++) {
      expectRoundTrip(Buffer.concat([first, first.subarray(0, length), gap]));
      expectRoundTrip(Buffer.concat([first, first.subarray(0, length)]));
    }
  });

  test('for distances on each side of every symbol, and of the window', () => {
    for (let power = 2; power <= WINDOW; power *= 2)
      for (const distance of [-1, 0, 1].flatMap((more) => [power + more, 1.5 * power + more]))
        expectRoundTrip(Buffer.alloc(distance + 300, noise(distance)));
  });

  test('where each block holds only what the one before gave long words to', () => {
    const [low, high] = [0x0f, 0xff].map((mask) =>
      Buffer.from(noise(CHUNK_SIZE / 3).map((byte) => byte & mask)),
    );
    expectRoundTrip(Buffer.concat([Buffer.alloc(WINDOW), high, low, high], CHUNK_SIZE));
  });
});

test('a Huffman code is complete and no longer than allowed, however uneven the counts', () => {
  const counts = fc.array(
    fc.nat(21).map((power) => (1 << power) - 1),
    { minLength: 2, maxLength: 19 },
  );
  fc.assert(
    fc.property(counts, fc.constantFrom(7, 15), (some, longest) => {
      const code = huffmanCode(Int32Array.from(some), longest);
      const lengths = some.map((_, symbol) => code(symbol).length);
      expect(Math.max(...lengths)).toBeLessThanOrEqual(longest);
      expect(lengths.filter((length, symbol) => length === 0 && some[symbol] > 0)).toEqual([]);
      expect(lengths.reduce((sum, length) => sum + (length && 2 ** -length), 0)).toBe(1);
    }),
    { seed: 8 },
  );
});

describe('the effort for a long stream', () => {
  function effortsFor(blockAt, { cores = 2, quick = kernel } = {}) {
    const plan = new EffortPlan(cores, quick);
    return Array.from({ length: 200 }, (_, index) => plan.next(blockAt(index)));
  }
  const quickAmong = (efforts) => efforts.filter((effort) => effort === kernel).length;

  test.each(Object.entries({ figures, words, table }))(
    'keeps %s within a tenth of the usual size',
    (_kind, make) => {
      const block = make(1);
      const efforts = effortsFor(() => block, { cores: 1 });
      const sizeWith = (effort) =>
        (effort === kernel ? quickDeflate(kernel, block) : deflateRawSync(block, effort)).length;
      const sizes = new Map([...new Set(efforts)].map((effort) => [effort, sizeWith(effort)]));
      const mean = efforts.reduce((sum, effort) => sum + sizes.get(effort), 0) / efforts.length;
      expect(mean).toBeLessThan(1.1 * deflateRawSync(block).length);
    },
  );

  test('is not lowered by a sample that falls on a picture', () => {
    const block = words(3);
    const withPicture = Buffer.concat([block, noise(100_000)]);
    expect(quickAmong(effortsFor((index) => (index === 32 ? withPicture : block)))).toBe(
      quickAmong(effortsFor(() => block)),
    );
  });

  test('is quick for figures, but not at first, nor with many cores or no kernel', () => {
    const block = figures(2);
    const efforts = effortsFor(() => block);
    expect(quickAmong(efforts)).toBeGreaterThan(100);
    expect(quickAmong(efforts.slice(0, 8))).toBe(0);
    expect(quickAmong(effortsFor(() => block, { cores: 16 }))).toBe(0);
    expect(effortsFor(() => block, { quick: null }).every(({ level }) => level >= 4)).toBe(true);
  });
});
