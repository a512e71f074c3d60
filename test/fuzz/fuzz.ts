import { createHash } from 'node:crypto';
import path from 'node:path';
import { newFolder, writeIn } from '../support/files.ts';
import { Random } from './random.ts';
import { TARGETS } from './targets.ts';

/** Processor time, so that a busy machine fails nothing. An input is a few kilobytes. */
const MAX_MICROSECONDS = 5_000_000;

/** Feeds one target. `run` may be called again and again, and adds to the totals. */
export async function startFuzzing(name, seed) {
  const folder = newFolder();
  const { samples, mutate, check } = await TARGETS[name].make(path.join(folder, 'input'));
  const random = new Random(seed);
  const totals = { inputs: 0, outcomes: {}, failures: [] };
  const tried = new Set();

  /** A repeat would swell the count and prove nothing. */
  const newInput = () => {
    for (;;) {
      const bytes = mutate(random.pick(samples), random, samples);
      const id = createHash('sha1').update(bytes).digest().readUIntBE(0, 6);
      if (tried.has(id)) continue;
      tried.add(id);
      return bytes;
    }
  };
  const tryOne = async () => {
    const bytes = newInput();
    const before = process.cpuUsage();
    totals.inputs++;
    try {
      const outcome = await check(bytes);
      const { user, system } = process.cpuUsage(before);
      if (user + system > MAX_MICROSECONDS) throw new Error('it took far too long');
      totals.outcomes[outcome] = (totals.outcomes[outcome] ?? 0) + 1;
    } catch (error) {
      // Keys are made afresh for each run, so the seed alone would not give these bytes again.
      totals.failures.push({ file: writeIn(folder, `${name}-${totals.inputs}`, bytes), error });
    }
  };
  const run = async (count) => {
    for (let done = 0; done < count; done++) await tryOne();
  };
  return { totals, run };
}
