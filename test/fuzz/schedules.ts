// A schedule has no signature, so a changed file may read differently. It must still give sound tasks, or a reason.
import assert from 'node:assert/strict';
import { compound, mppStreams } from '../support/mpp.ts';
import { scheduleIn } from '../support/read-schedule.ts';
import { programOf, STATUS_DATE, xerOf, xerTables } from '../support/schedules.ts';
import { mutateBytes, mutateText } from './mutate.ts';

const XER_WORDS = [
  '\t',
  '\r\n',
  '%T\tTASK\r\n',
  '%F\t',
  '%R\t',
  '%E',
  '""',
  '\x7f',
  '-',
  '0',
  '9',
  '1e99',
  'CP_Units',
  'CP_Drtn',
  '__proto__',
];
const LINKS = [-2, -1, 0, 1, 2, 3, 5, 8, 4096, 0x7fffffff];

async function check(bytes) {
  const { tasks, statusDate, reason } = await scheduleIn(bytes);
  if (!tasks) return reason ? 'reason' : 'no schedule';
  for (const day of [statusDate, ...tasks.flatMap(({ start, finish }) => [start, finish])])
    assert.ok(day === null || new Date(day).toISOString().slice(0, 10) === day, `${day} is no day`);
  for (const { name, level, percent } of tasks) {
    assert.ok(typeof name === 'string' && Number.isInteger(level) && level >= 1, `level ${level}`);
    assert.ok(percent === null || (percent >= 0 && percent <= 100), `percent ${percent}`);
  }
  return 'read';
}

export function xerTarget() {
  const durations = {
    complete_pct_type: 'CP_Drtn',
    target_drtn_hr_cnt: 80,
    remain_drtn_hr_cnt: 20,
    act_start_date: '2026-10-06 08:00',
  };
  return {
    samples: [{}, durations].map((fields) => Buffer.from(xerOf(xerTables(programOf(9), fields)))),
    mutate: (bytes, random) => random.repeat(bytes, (each) => mutateText(each, random, XER_WORDS)),
    check,
  };
}

/** Changes one stream and packs it soundly, or changes the container's own sector numbers and links. */
export function mppTarget() {
  const [task] = programOf(1);
  const odd = [
    { isBlank: true },
    { ...task, flags: 2 },
    { ...task, manual: true, manualStart: '2027-05-03' },
  ];
  function changeStream(streams, random) {
    const name = random.pick(Object.keys(streams));
    return streams[name].length === 0 ? streams : { ...streams, [name]: mutateBytes(streams[name], random) };
  }
  function changeLink(bytes, random) {
    bytes.writeInt32LE(random.pick(LINKS), 4 * random.below(random.pick([20, 160, 768])));
    return bytes;
  }
  return {
    samples: [programOf(24), [...programOf(3), ...odd]].map((tasks) =>
      mppStreams(tasks, { statusDate: STATUS_DATE }),
    ),
    mutate: (streams, random) =>
      random.oneIn(3)
        ? random.repeat(compound(streams), changeLink)
        : compound(random.repeat(streams, changeStream)),
    check,
  };
}
