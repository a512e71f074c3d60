// Microsoft's CNG takes encodings that Wine's does not, so here one that takes everything stands in for it.
import { createHash } from 'node:crypto';
import { expect, test, vi } from 'vitest';
import { checkOdd, rsaCases } from '../support/odd-signatures.ts';

vi.mock('../../src/core/crypto/provider.ts', () => ({ usesCng: () => true, mayFallBack: () => false }));
vi.mock('../../src/core/crypto/cng/asymmetric.ts', () => ({ cngHasKey: () => true, cngVerify: () => true }));
vi.mock('../../src/core/crypto/cng/hash.ts', () => ({
  cngHasHash: () => true,
  CngHash: function (name) {
    return createHash(name);
  },
}));

test('of what CNG accepts, only the one encoding of a digest is good', () => {
  const cases = rsaCases().filter(({ title }) => /^RSA (?!plus)/.test(title));
  expect(cases.map((each) => [each.title, checkOdd(each)])).toEqual(
    cases.map(({ title, outcome }) => [title, outcome]),
  );
});
