import { readFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { pageOf, rowsOf } from '../../src/documents/schedules/pages.ts';
import { MAX_TASKS } from '../../src/documents/schedules/values.ts';
import { compound, mpp, mppStreams, TASKS } from '../support/mpp.ts';
import { describeWith, SHARED } from '../support/needs.ts';
import { rowOf, scheduleIn } from '../support/read-schedule.ts';
import {
  datasetTables,
  element,
  primaveraProject,
  primaveraXml,
  programOf,
  projectXml,
  SCHEDULE_WRITERS,
  scheduleDataset,
  STATUS_DATE,
  xerOf,
  xerTables,
} from '../support/schedules.ts';

const PROGRAM = programOf(12);
const TASK = { name: 'Weld', level: 1, start: '2027-01-04', finish: '2027-01-08', percent: 50 };
const UNDER_WBS = (...tasks) => [
  { ...TASK, name: 'WBS' },
  ...tasks.map((task) => ({ ...TASK, level: 2, ...task })),
];
/** Primavera stores no percent for a WBS element. */
const expectedOf = (file, tasks) =>
  tasks.map((task) =>
    rowOf(/xer|primavera/.test(file) && task.level === 1 ? { ...task, percent: null } : task),
  );

async function expectFallback(content, reason) {
  const read = await scheduleIn(content);
  expect(read.reason).toContain(reason);
  expect(read.tasks).toBeUndefined();
  expect(read.views).not.toContain('schedule');
}

describe.each(Object.entries(SCHEDULE_WRITERS))('%s', (file, write) => {
  test('gives the outline and the status date, before the plain views', async () => {
    const read = await scheduleIn(write(PROGRAM));
    expect(read.rows).toEqual(expectedOf(file, PROGRAM));
    expect(read).toMatchObject({
      statusDate: STATUS_DATE,
      findings: [],
      leftOut: expect.stringContaining('Not shown'),
    });
    expect(read.views[0]).toBe('schedule');
  });

  test('gives back any name, day and percent', async () => {
    const day = fc
      .date({ min: new Date('1985-01-01'), max: new Date('2149-12-31'), noInvalidDate: true })
      .map((date) => date.toISOString().slice(0, 10));
    const name = fc.stringMatching(/^[\w"<&é€中][\w "<&%é€中]{0,20}[\w"]$/);
    const task = fc.record({ name, start: day, finish: day, percent: fc.integer({ min: 0, max: 100 }) });
    await fc.assert(
      fc.asyncProperty(fc.array(task, { minLength: 1, maxLength: 5 }), async (tasks) => {
        const all = UNDER_WBS(...tasks);
        expect((await scheduleIn(write(all))).rows.slice(1)).toEqual(all.slice(1).map(rowOf));
      }),
      { seed: 1, numRuns: 25 },
    );
  });

  test('shows no task of a file that is cut short', async () => {
    const bytes = Buffer.from(write(PROGRAM));
    for (const share of [0.6, 0.8])
      expect((await scheduleIn(bytes.subarray(0, bytes.length * share))).tasks).toBeUndefined();
  });

  test('falls back at a percent above 100', () =>
    expectFallback(write(UNDER_WBS({ percent: 250 })), /zip/.test(file) ? 'percents' : '250%'));

  if (file !== 'plan.mpp')
    test.each(['2027-02-30', '03/04/2027'])('falls back at the date %s', (start) =>
      expectFallback(write(UNDER_WBS({ start })), start),
    );
});

describe('a .xer', () => {
  const activity = async (fields) => (await scheduleIn(xerOf(xerTables(UNDER_WBS({ fields }))))).tasks[1];

  test('takes actual dates, then scheduled ones, then planned ones', async () => {
    const early = { early_start_date: '2027-03-01 08:00', early_end_date: '2027-03-05 17:00' };
    expect(await activity(early)).toMatchObject({ start: '2027-03-01', finish: '2027-03-05' });
    expect(
      await activity({ ...early, act_start_date: '2026-12-01 08:00', reend_date: '2027-03-09 17:00' }),
    ).toMatchObject({ start: '2026-12-01', finish: '2027-03-09' });
    expect(await activity({ ...early, act_end_date: '2026-12-02 17:00' })).toMatchObject({
      finish: '2026-12-02',
    });
    expect(await activity({ task_type: 'TT_FinMile' })).toMatchObject({
      start: TASK.finish,
      finish: TASK.finish,
      isMilestone: true,
    });
  });

  test.each([
    [25, { complete_pct_type: 'CP_Drtn', target_drtn_hr_cnt: 80, remain_drtn_hr_cnt: 60 }],
    [0, { complete_pct_type: 'CP_Drtn', target_drtn_hr_cnt: 80, remain_drtn_hr_cnt: 120 }],
    [99.99, { complete_pct_type: 'CP_Drtn', target_drtn_hr_cnt: 100_000, remain_drtn_hr_cnt: 1 }],
    [
      100,
      {
        complete_pct_type: 'CP_Drtn',
        target_drtn_hr_cnt: 0,
        remain_drtn_hr_cnt: 0,
        status_code: 'TK_Complete',
      },
    ],
    [40, { complete_pct_type: 'CP_Units', act_work_qty: 10, act_equip_qty: 30, remain_work_qty: 60 }],
    [12.5, { phys_complete_pct: '12,5' }],
  ])('gives %d percent for %o', async (percent, fields) =>
    expect((await activity(fields)).percent).toBe(percent),
  );

  test('is read in any encoding and with any line end, also far into the file', async () => {
    const text = xerOf({
      MEMO: [{ text: 'x'.repeat(5 << 20) }],
      ...xerTables(UNDER_WBS({ name: 'Café – €5' })),
    });
    const windows = Buffer.from(text.replace('–', '\x96').replace('€', '\x80'), 'latin1');
    for (const bytes of [
      windows,
      text,
      `\ufeff${text}\x1a`,
      Buffer.from(`\ufeff${text}`, 'utf16le'),
      text.replaceAll('\r', ''),
    ])
      expect((await scheduleIn(bytes)).tasks[1].name).toBe('Café – €5');
  });

  test('leaves out an outside project, and says so', async () => {
    const tables = xerTables(UNDER_WBS({}));
    tables.PROJECT.push({ proj_id: 2, export_flag: 'N', last_recalc_date: '2020-01-01 00:00' });
    tables.TASK.push({ ...tables.TASK[0], task_id: 77, proj_id: 2, wbs_id: 88 });
    expect(await scheduleIn(xerOf(tables))).toMatchObject({
      tasks: { length: 2 },
      statusDate: STATUS_DATE,
      leftOut: expect.stringContaining('outside projects'),
    });
  });

  test.each([
    ['does not fit', ({ TASK }) => (TASK[0].task_name = 'a\tb')],
    ['does not fit', ({ TASK }) => (TASK[0].task_name = 'a\r\nb')],
    ['one id', ({ TASK }) => TASK.push(TASK[0])],
    ['no place in its WBS', ({ TASK }) => (TASK[0].wbs_id = 404)],
    ['no place in its WBS', ({ PROJWBS }) => (PROJWBS[0].parent_wbs_id = PROJWBS[0].wbs_id)],
    ['unknown kind', ({ TASK }) => (TASK[0].complete_pct_type = 'CP_New')],
  ])('falls back with "%s"', (reason, change) => {
    const tables = xerTables(PROGRAM);
    change(tables);
    return expectFallback(xerOf(tables), reason);
  });
});

describe('XML', () => {
  test('passes over fields that it does not read, but not over text that looks like one', async () => {
    const text = projectXml([TASK], '<Cost>1</Cost>\n<Notes>Start</Notes>');
    expect((await scheduleIn(text)).rows).toEqual([rowOf(TASK)]);
    const name = 'Weld </a><Cost>1</Cost>';
    expect((await scheduleIn(text.replace('Weld', `<![CDATA[${name}]]>`))).rows).toEqual([
      rowOf({ ...TASK, name }),
    ]);
  });

  test("does not take a baseline's dates, a blank line or an inserted project's tasks for the task's", async () => {
    const inner =
      element('Baseline', { Start: '2020-01-01T08:00:00' }) +
      `<Project><Tasks>${element('Task', { Name: 'Inner' })}</Tasks></Project>`;
    const { tasks } = await scheduleIn(
      projectXml(
        [
          { ...TASK, fields: { IsSubproject: 1 } },
          { ...TASK, fields: { IsNull: 1 } },
        ],
        inner,
      ),
    );
    expect(tasks).toMatchObject([{ ...TASK, remark: 'inserted project' }]);
  });

  test('puts several Primavera projects under headings, without their baselines', async () => {
    const project = primaveraProject([TASK]);
    const read = await scheduleIn(
      primaveraXml(
        project,
        project.replaceAll('Project>', 'BaselineProject>'),
        project.replace(STATUS_DATE, '2020-01-01'),
      ),
    );
    expect(read.tasks.map(({ level }) => level)).toEqual([1, 2, 1, 2]);
    expect(read).toMatchObject({
      statusDate: null,
      leftOut: expect.stringMatching(/Baselines.*different status dates/),
    });
  });

  test('is read with a prefix, and as UTF-16', async () => {
    const text = projectXml(PROGRAM)
      .replace(/<(\/?)(?=\w)/g, '<$1p:')
      .replace('xmlns', 'xmlns:p');
    expect((await scheduleIn(Buffer.from(`\ufeff${text}`, 'utf16le'))).rows).toEqual(PROGRAM.map(rowOf));
  });

  test("takes no task but number 0 for the project's summary", () =>
    expectFallback(projectXml([{ ...TASK, level: 0 }]), 'level 0'));

  test('falls back where a field is given twice', () =>
    expectFallback(projectXml([TASK], '<Start>2020-01-01</Start>'), 'Start twice'));

  test('falls back past the limit on tasks', () =>
    expectFallback(
      projectXml([]).replace('</Tasks>', `${'<Task/>'.repeat(MAX_TASKS + 1)}$&`),
      'more than 250,000 tasks',
    ));

  test("is no schedule for its root's name alone", async () =>
    expect(await scheduleIn('<Project Sdk="Microsoft.NET.Sdk"/>')).toMatchObject({
      rows: undefined,
      findings: [],
    }));
});

describe('a .mpp', () => {
  const names = async (tasks) =>
    (await scheduleIn(mpp(tasks.map((task) => ({ ...TASK, ...task }))))).tasks.map(({ name }) => name);

  test('is in the order of its sort key, without blank lines and deleted rows', async () => {
    expect(
      await names([
        { name: 'B', order: 9 },
        { isBlank: true },
        { name: 'Gone', flags: 2 },
        { name: 'A', order: 8.5 },
      ]),
    ).toEqual(['A', 'B']);
  });

  test('leaves out stale rows, and keeps a task that only has no name', async () => {
    expect(await names([{ name: 'A' }, { name: undefined, row: 1 }, { name: undefined }])).toEqual(['A', '']);
    expect(
      await names([
        { flags: 2, name: undefined, row: 7, uid: 7 },
        { name: undefined, uid: 7 },
      ]),
    ).toEqual([]);
    const stale = { ...TASK, uid: 1, row: 1, start: '2020-01-01', flags: 4 };
    for (const rows of [
      [{ ...TASK, uid: 1 }, stale],
      [stale, { ...TASK, uid: 1 }],
    ])
      expect((await scheduleIn(mpp(rows))).rows).toEqual([rowOf(TASK)]);
  });

  test('takes the typed dates of a manual task, and of no other', async () => {
    const typed = { ...TASK, manualStart: '2028-01-03', manualFinish: '2028-01-07' };
    const { tasks } = await scheduleIn(
      mpp([
        { ...typed, manual: true },
        typed,
        { ...TASK, manual: true },
        { ...TASK, file: 'wing.mpp' },
        { ...TASK, isExternal: true },
      ]),
    );
    expect(tasks).toMatchObject([
      { start: '2028-01-03', finish: '2028-01-07' },
      TASK,
      { ...TASK, remark: 'no dates set' },
      { remark: 'inserted project' },
      { remark: 'external' },
    ]);
  });

  test('is read where it needs more than the header can list of its allocation table', async () => {
    expect(
      (await scheduleIn(compound({ ...mppStreams([TASK]), Pictures: Buffer.alloc(9 << 20) }))).rows,
    ).toEqual([rowOf(TASK)]);
  });

  test.each([
    ['password', () => mpp([TASK], { password: 1 })],
    ['password', () => mpp([TASK], { password: 2 })],
    ['2007', () => compound({ Props12: Buffer.alloc(16) })],
    ['two versions', () => mpp([TASK, { ...TASK, uid: 1, row: 1, start: '2020-01-01' }])],
    ['damaged', () => compound({ ...mppStreams([TASK]), [`${TASKS}FixedData`]: Buffer.alloc(300) })],
    ['do not match', () => compound({ ...mppStreams([TASK]), [`${TASKS}Fixed2Meta`]: Buffer.alloc(99) })],
  ])('falls back with "%s"', (reason, make) => expectFallback(make(), reason));

  test('falls back where its container runs in a circle', async () => {
    const [looped, linked] = [mpp(PROGRAM), mpp(PROGRAM)];
    const [fat, directory] = [76, 48].map((at) => looped.readInt32LE(at));
    looped.writeInt32LE(directory, (fat + 1) * 512 + directory * 4);
    linked.writeInt32LE(1, (directory + 1) * 512 + 128 + 76);
    for (const bytes of [looped, linked]) await expectFallback(bytes, 'damaged');
  });
});

describe('a schedule dataset', () => {
  const changed = (change) => {
    const tables = datasetTables(PROGRAM);
    change(tables);
    return scheduleIn(scheduleDataset(tables));
  };

  test('is read as one exporter spells it', async () => {
    const read = await changed((tables) => {
      tables.ProjectScheduleData = [tables.ProjectScheduleData];
      tables.Tasks.reverse();
      tables.TaskScheduleData = tables.TaskScheduleData.map(({ TaskID, ...row }) => ({
        ...row,
        ID: TaskID.toLowerCase(),
        CalculatedPercentComplete: String(row.CalculatedPercentComplete * 100),
      }));
      for (const row of tables.TaskOutlineStructure) row.Level = String(row.Level);
    });
    expect(read).toMatchObject({
      rows: PROGRAM.map(rowOf),
      statusDate: STATUS_DATE,
      findings: [{ message: expect.stringContaining('0 to 100') }],
    });
  });

  test.each([
    ['table-missing', /TaskScheduleData/, (tables) => delete tables.TaskScheduleData],
    ['key-repeated', /Tasks.*"t2"/, ({ Tasks }) => Tasks.push({ ID: 't2', Name: 'Again' })],
    [
      'reference-dangling',
      /TaskRelationships.*"T404"/,
      ({ TaskRelationships }) => (TaskRelationships[0].SuccessorTaskID = 'T404'),
    ],
    ['outline-broken', /"T6" skips/, ({ TaskOutlineStructure }) => (TaskOutlineStructure[5].Level = 4)],
    [
      'outline-broken',
      /"T2" does not stand under/,
      ({ TaskOutlineStructure }) => (TaskOutlineStructure[1].ParentTaskID = 'T7'),
    ],
  ])('warns with %s, and still shows the tasks', async (code, message, change) => {
    const { findings, tasks } = await changed(change);
    expect(findings).toMatchObject([{ code, severity: 'warning', message: expect.stringMatching(message) }]);
    expect(tasks.slice(0, 12).map(({ name }) => name)).toEqual(PROGRAM.map(({ name }) => name));
  });

  test('shows no date where two records disagree on it, and loses no task that the outline lacks', async () => {
    const { tasks, leftOut } = await changed(({ TaskScheduleData, TaskOutlineStructure }) => {
      TaskScheduleData.push({ ...TaskScheduleData[0], CurrentStartDate: '2020-01-01' });
      TaskOutlineStructure.splice(1, 1);
    });
    expect(tasks[0]).toMatchObject({ start: null, finish: PROGRAM[0].finish });
    expect(tasks.at(-1).name).toBe(PROGRAM[1].name);
    expect(leftOut).toContain('no place in the outline (1)');
  });
});

test('a search keeps the summaries above what it finds, and a depth keeps the top', () => {
  const schedule = { tasks: programOf(120) };
  const names = (filter, block = 0) =>
    rowsOf(schedule, { search: '', depth: 0, ...filter }, block).map(({ name }) => name);
  expect(names({ search: 'avionics BUÍLD 3', depth: 1 })).toEqual(['Avionics 3', 'Build of Avionics 3']);
  expect(names({ depth: 1 })).toHaveLength(20);
  expect([0, 1, 2, 3].flatMap((block) => names({}, block))).toEqual(schedule.tasks.map(({ name }) => name));
  expect(pageOf(schedule, { search: 'build', depth: 0 })).toMatchObject({
    tasks: 120,
    matches: 20,
    rows: 40,
    levels: 2,
  });
});

describeWith(['../shared'], 'files that Project saved', () => {
  const read = (name) => readFileSync(path.join(SHARED, 'data/schedules', name));

  test("give MPXJ's answers, or from Project 2007 none", async () => {
    const answers = Object.entries(JSON.parse(read('tasks.json')));
    expect(answers.length).toBeGreaterThan(10);
    for (const [name, rows] of answers) {
      if (name.includes('mpp12')) await expectFallback(read(name), '2007');
      else expect((await scheduleIn(read(name))).rows, name).toEqual(rows);
    }
  });
});
