import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { expect, test } from 'vitest';
import { pdf } from './documents.ts';
import { ca, person, root, signed } from './formats.ts';
import { mpp } from './mpp.ts';
import { exportPkcs12 } from './pki.ts';
import { programOf } from './schedules.ts';

/** The fewest for which two cores start a thread at once. */
const BATCH_SIZE = 1500;

/** A thread's failure only slows a batch down, so Node is asked to tell of it. */
export async function verifyBatch({ run, write }) {
  const bytes = await signed('<Report/>', 'dcarcsf');
  const files = Array.from({ length: BATCH_SIZE }, (_, index) => write(`b/${index}.dcarcsf`, bytes));
  const args = ['verify', ...files, '--offline', '--json'];
  const { lines, stderr } = await run(args, { NODE_DEBUG: 'worker' });
  expect(lines.filter(({ integrity }) => integrity === 'intact')).toHaveLength(BATCH_SIZE);
  return { hasStarted: stderr.includes('starts worker script'), hasFailed: stderr.includes('uncaught') };
}

/**
 * What the command loads only on demand, and so could be missing from a package unnoticed.
 * `write` saves a file, and gives the path by which `run` knows it.
 */
export function testWhatLoadsOnDemand({ run, write }) {
  test.skipIf(availableParallelism() < 2)('the command verifies a batch with a thread', async () => {
    expect(await verifyBatch({ run, write })).toEqual({ hasStarted: true, hasFailed: false });
  });

  test("the command shows a Project file's tasks, and a PDF's unseen text", async () => {
    const show = async (name, bytes) => (await run(['show', write(name, bytes), '--json'])).lines;
    const tasks = programOf(8);
    expect(await show('plan.mpp', mpp(tasks))).toMatchObject([{ tasks }]);
    expect(
      await show('white.pdf', pdf({ drawing: 'BT /F 12 Tf 1 g 72 700 Td (over cost) Tj ET' })),
    ).toMatchObject([{ findings: [{ code: 'text-unseen', message: expect.stringContaining('over cost') }] }]);
  });

  test('the command signs a PDF where it can be seen, and verifies it', async () => {
    const key = write('person.p12', readFileSync(exportPkcs12(person, 'sesame', { chain: [ca] })));
    const trust = ['--trust', write('root.pem', root.pem), '--offline', '--no-revocation', '--json'];
    const flags = ['--format', 'pdf', '--page', '1', '--p12', key, '--pin-env', 'SECRET'];
    const { lines } = await run(['sign', write('memo.pdf', pdf()), ...flags, ...trust], { SECRET: 'sesame' });
    expect(lines).toMatchObject([{ format: 'pdf', verdict: 'valid' }]);
    expect((await run(['verify', lines[0].file, ...trust])).lines).toMatchObject([{ verdict: 'valid' }]);
  });
}
