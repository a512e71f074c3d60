// MPXJ reads the same bytes: the files of ../shared, and those files changed in ways that they do not cover.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { newFile } from '../support/files.ts';
import { compound, streamsIn, TASKS, timeOf } from '../support/mpp.ts';
import { describeWith, fromConda, ROOT, SHARED } from '../support/needs.ts';
import { scheduleIn } from '../support/read-schedule.ts';
import { tool } from '../support/run.ts';
import { primaveraProject, primaveraXml, programOf, projectXml } from '../support/schedules.ts';
import { pack } from '../support/zip.ts';

const FOLDER = path.join(SHARED, 'data/schedules');
const sample = (name) => readFileSync(path.join(FOLDER, name));

function mpxjOn(contents) {
  const python = fromConda('mpxj', 'bin/python');
  const home = tool(python, [
    '-c',
    'import importlib.util as u; print(u.find_spec("mpxj").submodule_search_locations[0])',
  ]).trim();
  const files = contents.map((bytes) => newFile('schedule', bytes));
  const source = path.join(ROOT, 'test/support/Mpxj.java');
  const output = tool('java', [
    '-Dfile.encoding=UTF-8',
    '-XX:TieredStopAtLevel=1',
    '-cp',
    path.join(home, 'lib/*'),
    source,
    ...files,
  ]);
  return output
    .split(/^file\t/m)
    .slice(1)
    .map((text) => {
      const [statusDate, ...lines] = text.replace(/\n$/, '').split('\n');
      return { statusDate: statusDate || null, tasks: lines.map((line) => line.split('\t').slice(1)) };
    });
}

/** Where a field lies in the files of 2010 and in later ones, as their field maps say. */
const LAYOUTS = {
  'task-dates-project2010-mpp14.mpp': {
    row: 4,
    level: 40,
    second: 92,
    manual: 0x08,
    active: 0x04,
    milestone: 5,
  },
  'task-links-project2013-mpp14.mpp': {
    row: 0,
    level: 172,
    second: 93,
    manual: 0x80,
    active: 0x40,
    milestone: 17,
  },
};

const setBit = (index, bit) => (index[8 + (bit >> 3)] |= 1 << (bit % 8));
const copyIds = (from, to) => from.data.copy(to.data, 0, 0, 8);

/** `task(n)` gives the four parts of the nth task's row. */
const CHANGES = {
  'a status date': ({ streams }) => {
    const properties = streams['   114/Props'];
    timeOf('2027-02-26').copy(properties, properties.indexOf(pack([4, 4], [4, 0x2400045])) + 12);
  },
  'manual and automatic tasks': ({ task, layout }) => {
    for (const number of [1, 2])
      Buffer.concat([timeOf('2030-01-07'), timeOf('2030-01-11')]).copy(task(number).secondData, 50);
    task(3).secondData.fill(0xff, 50, 58);
    for (const number of [1, 3]) task(number).secondIndex[8] |= layout.manual;
    task(2).secondIndex[8] &= ~layout.manual;
  },
  flags: ({ task, layout }) => {
    setBit(task(1).index, layout.milestone);
    task(3).secondIndex[8] &= ~layout.active;
  },
  'a moved and an indented task': ({ task, layout }) => {
    task(1).secondData.writeDoubleLE(task(3).secondData.readDoubleLE(16) + 0.5, 16);
    task(1).data.writeUInt16LE(2, layout.level);
  },
  'row numbers that are not the unique ids': ({ task, layout }) => {
    for (const number of [1, 2]) task(number).data.writeUInt32LE(3 - number, layout.row);
  },
  'a deleted task': ({ task }) => (task(2).index[0] |= 2),
  'a deleted copy after its task': ({ task }) => (copyIds(task(1), task(4)), (task(4).index[0] |= 2)),
  'a deleted copy before its task': ({ task }) => (copyIds(task(4), task(1)), (task(1).index[0] |= 2)),
  'a nameless row with the number of a task': ({ task, layout }) => {
    copyIds(task(1), task(4));
    task(4).data.writeUInt32LE(999, 4 - layout.row);
  },
  'a stale copy after its task': ({ task }) => (copyIds(task(1), task(4)), (task(4).index[0] |= 4)),
  'a stale copy before its task': ({ task }) => (copyIds(task(4), task(1)), (task(1).index[0] |= 4)),
};

function changedProject(name, change) {
  const [streams, layout] = [streamsIn(sample(name)), LAYOUTS[name]];
  const part = (table, size, number) => {
    const index = streams[`${TASKS}${table}Meta`].subarray(16 + (3 + number) * size);
    return [index, streams[`${TASKS}${table}Data`].subarray(index.readUInt32LE(4))];
  };
  const task = (number) => {
    const [[index, data], [secondIndex, secondData]] = [
      part('Fixed', 47, number),
      part('Fixed2', layout.second, number),
    ];
    return { index, data, secondIndex, secondData };
  };
  change({ streams, task, layout });
  return compound(streams);
}

describeWith(['../shared', 'java', 'conda-forge mpxj'], 'MPXJ', () => {
  test('reads the same tasks and status dates', async () => {
    const files = new Map([
      ...readdirSync(FOLDER)
        .filter((name) => /\.(xer|pmxml|xml|mpp)$/.test(name) && !name.includes('mpp12'))
        .map((name) => [name, sample(name)]),
      ...Object.keys(LAYOUTS).flatMap((name) =>
        Object.entries(CHANGES).map(([what, change]) => [
          `${name} with ${what}`,
          changedProject(name, change),
        ]),
      ),
      ['an outline in Project XML', projectXml(programOf(30))],
      ['an outline in Primavera XML', primaveraXml(primaveraProject(programOf(30)))],
    ]);
    const answers = mpxjOn([...files.values()]);
    expect(answers).toHaveLength(files.size);
    for (const [name, bytes] of files) {
      const [ours, theirs] = [await scheduleIn(bytes), answers.shift()];
      expect.soft(ours.statusDate, name).toBe(theirs.statusDate);
      expect.soft(ours.tasks, name).toHaveLength(theirs.tasks.length);
      theirs.tasks.forEach(([title, level, start, finish, percent, milestone, active], at) => {
        const task = ours.tasks[at];
        expect
          .soft(task, name)
          .toMatchObject({ name: title, level: Number(level), start: start || null, finish: finish || null });
        // MPXJ works out a percent of its own for a WBS element.
        if (task.percent !== null)
          expect.soft(task.percent, `${name}: ${title}`).toBeCloseTo(Number(percent));
        expect
          .soft([task.isMilestone === true, task.remark !== 'inactive'].map(String), name)
          .toEqual([milestone, active]);
      });
    }
  });
});
