import { expect, test } from 'vitest';
import { describeWith } from '../support/needs.ts';
import { startFuzzing } from './fuzz.ts';
import { TARGETS } from './targets.ts';

const INPUTS = 700;

describeWith(['openssl'], 'a short run of the fuzzer', () => {
  test.each(Object.keys(TARGETS))('%s', async (name) => {
    const { run, totals } = await startFuzzing(name, 1);
    await run(INPUTS);
    expect(totals.failures).toEqual([]);
    // A mutator whose every input fell at the first check would prove nothing.
    expect(Object.keys(totals.outcomes)).toEqual(expect.arrayContaining(TARGETS[name].reaches));
  });
});
