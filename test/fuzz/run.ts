// npm run fuzz -- [--inputs N] [--seed N] [TARGET]...
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';
import setUp from '../support/global-setup.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { inputs: { type: 'string', default: '1000000' }, seed: { type: 'string', default: '1' } },
});
// Under tsx, each `import()` by which a format loads its reader would be a trip to another thread.
const bundle = path.join(import.meta.dirname, '../../node_modules/.cache/fuzz.mjs');
await build({
  stdin: {
    contents: "export * from './fuzz.ts'; export * from './targets.ts';",
    resolveDir: import.meta.dirname,
  },
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  outfile: bundle,
});
const cleanUp = await setUp();
// It makes files as it loads, and so needs the scratch folder first.
const { startFuzzing, TARGETS } = await import(pathToFileURL(bundle).href);

const names = positionals.length > 0 ? positionals : Object.keys(TARGETS);
if (
  !names.every((name) => Object.hasOwn(TARGETS, name)) ||
  !(values.inputs > 0) ||
  !Number.isInteger(+values.seed)
) {
  console.error(`--inputs and --seed take numbers. The targets are: ${Object.keys(TARGETS).join(', ')}.`);
  cleanUp();
  process.exit(2);
}

const ROUNDS = 50;
const allWeights = names.reduce((sum, name) => sum + TARGETS[name].weight, 0);
const fuzzers = new Map();
for (const name of names) fuzzers.set(name, await startFuzzing(name, Number(values.seed)));
console.log(`Inputs are kept in ${process.env.SEALBENCH_TEST_SCRATCH} if any fails.`);

// In rounds, so that a run which is stopped early has tried every target, and has said how often.
const seen = new Set();
for (let round = 1; round <= ROUNDS; round++) {
  for (const [name, { run, totals }] of fuzzers) {
    await run(
      Math.ceil((values.inputs * TARGETS[name].weight * round) / allWeights / ROUNDS) - totals.inputs,
    );
    for (const { file, error } of totals.failures) {
      const kind = name + error.message.slice(0, 16);
      if (!seen.has(kind)) console.error(`FAILED ${file}\n${error.stack}`);
      seen.add(kind);
    }
  }
  console.log([...fuzzers].map(([name, { totals }]) => `${name} ${totals.inputs}`).join(', '));
}

for (const [name, { totals }] of fuzzers)
  console.log(`${name}: ${totals.inputs} inputs, ${totals.failures.length} failed`, totals.outcomes);
if (seen.size > 0) process.exitCode = 1;
else cleanUp();
