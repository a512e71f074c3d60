import { expect, test } from 'vitest';
import { newFile } from '../support/files.ts';
import { signed } from '../support/formats.ts';
import { mpp } from '../support/mpp.ts';
import { sealbench } from '../support/run.ts';
import { programOf, SCHEDULE_WRITERS, STATUS_DATE } from '../support/schedules.ts';

const TASKS = programOf(8);

test.each(['plan.mpp', 'dataset.zip'])('show gives the tasks of a signed %s', async (name) => {
  const file = newFile(`${name}.dcarcsf`, await signed(SCHEDULE_WRITERS[name](TASKS), 'dcarcsf'));
  const { status, lines } = await sealbench(['show', file, '--json']);
  expect(status).toBe(0);
  expect(lines).toMatchObject([{ file, kind: 'schedule', statusDate: STATUS_DATE, findings: [] }]);
  expect(lines[0].tasks).toEqual(TASKS);
});

test('show prints an outline that cannot steer the terminal', async () => {
  const { stdout } = await sealbench([
    'show',
    newFile('plan.mpp', mpp(TASKS.with(1, { ...TASKS[1], name: 'Red\x1b[31m' }))),
  ]);
  expect(stdout).toContain('2026-10-05  2026-11-20    100%    Red\\u001b[31m\n');
  expect(stdout).toContain('Not shown:');
});

test('show gives the reason, and no tasks, for a schedule that it cannot read', async () => {
  const { lines } = await sealbench(['show', newFile('plan.mpp', mpp(TASKS, { password: 1 })), '--json']);
  expect(lines[0]).not.toHaveProperty('tasks');
  expect(lines[0].findings[0]).toMatchObject({
    code: 'summary-unavailable',
    message: expect.stringContaining('password'),
  });
});
