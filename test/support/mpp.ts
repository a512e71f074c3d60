// Project files made or changed without the code under test. The layout is that of Project 2013 and later.
import CFB from 'cfb';
import { pack } from './zip.ts';

export const TASKS = '   114/TBkndTask/';
const MAGIC = 0xfadfadba;
const NOT_AVAILABLE = Buffer.alloc(4, 0xff);

/** At eight in the morning. */
export const timeOf = (day) =>
  day ? pack([2, 4800], [2, (Date.parse(day) - Date.UTC(1983, 11, 31)) / 86_400_000]) : NOT_AVAILABLE;

export function compound(streams) {
  const container = CFB.utils.cfb_new();
  for (const [path, bytes] of Object.entries(streams)) CFB.utils.cfb_add(container, path, bytes);
  return Buffer.from(CFB.write(container, { type: 'buffer' }));
}

export function streamsIn(bytes) {
  const { FullPaths, FileIndex } = CFB.parse(bytes);
  return Object.fromEntries(
    FileIndex.flatMap(({ type, content = [] }, at) =>
      type === 2 ? [[FullPaths[at].replace(/^[^/]*\//, ''), Buffer.from(content)]] : [],
    ),
  );
}

function properties(...pairs) {
  const padded = (data) => Buffer.concat([data, Buffer.alloc(data.length % 2)]);
  return Buffer.concat([
    pack([8, 0], [4, 0], [4, pairs.length]),
    ...pairs.flatMap(([key, data]) => [pack([4, data.length], [4, key], [4, 0]), padded(data)]),
  ]);
}

/** Each is a field's id, and its offset unless it is a flag. */
const FIELDS = [[23, 0], [86, 4], [24], [232], [32, 92], [35, 96], [36, 100], [249, 172]].concat([
  [1143, 0],
  [1145, 16],
  [1173, 40],
  [1250, 42],
  [1255, 46],
  [1256, 48],
  [1279],
  [1280],
  [1283, 50],
  [1284, 54],
]);
const FIELD_MAP = Buffer.concat(
  FIELDS.map(([id, offset]) =>
    pack([4, 0], [8, offset ?? 0xffff], [8, id], [8, offset === undefined ? 0x64 : 3]),
  ),
);

function fixed(rows, rowSize) {
  const index = Buffer.alloc(16 + rows.length * rowSize);
  index.writeUInt32LE(MAGIC);
  index.writeUInt32LE(rows.length, 8);
  let offset = 0;
  rows.forEach(({ flags = 0, bits = 0, data }, at) => {
    pack([4, flags], [4, offset], [1, bits]).copy(index, 16 + at * rowSize);
    offset += data.length;
  });
  return [index, Buffer.concat(rows.map(({ data }) => data))];
}

function blocksOf(task, number) {
  if (task.isBlank) return [{ flags: 4, data: Buffer.alloc(16) }, { data: Buffer.alloc(64) }];
  const { row = number, uid = number, order = number, level = 1, percent = 0, manual, flags } = task;
  const [first, second] = [Buffer.alloc(202), Buffer.alloc(64)];
  pack([4, row], [4, uid]).copy(first);
  Buffer.concat([pack([4, percent]), timeOf(task.start), timeOf(task.finish)]).copy(first, 92);
  first.writeUInt16LE(level, 172);
  second.writeDoubleLE(order, 16);
  Buffer.concat([timeOf(task.manualStart), timeOf(task.manualFinish)]).copy(second, 50);
  return [
    { flags, bits: (task.isMilestone ? 4 : 0) | (task.isExternal ? 8 : 0), data: first },
    { bits: (task.isInactive ? 0 : 0x40) | (manual ? 0x80 : 0), data: second },
  ];
}

/** A task may also have `uid`, `row`, `order`, `flags`, `manual`, `manualStart`, `manualFinish`, `file` and `isBlank`. */
export function mppStreams(tasks, { statusDate, password = 0 } = {}) {
  const rows = [{ name: 'Project', level: 0 }, ...tasks];
  const blocks = [...Array(3).fill({ isBlank: true }).map(blocksOf), ...rows.map(blocksOf)];
  const [FixedMeta, FixedData] = fixed(
    blocks.map(([first]) => first),
    47,
  );
  const [Fixed2Meta, Fixed2Data] = fixed(
    blocks.map(([, second]) => second),
    93,
  );
  let offset = 0;
  const values = rows.flatMap(({ name, file, uid }, number) =>
    [
      [14, name],
      [26, file],
    ]
      .filter(([, text]) => text !== undefined)
      .map(([field, text]) => {
        const bytes = Buffer.from(`${text}\0`, 'utf16le');
        const index = pack([4, uid ?? number], [4, offset], [4, field]);
        offset += 4 + bytes.length;
        return [index, Buffer.concat([pack([4, bytes.length]), bytes])];
      }),
  );
  const VarMeta = Buffer.concat([
    pack([8, MAGIC], [8, values.length], [8, 0]),
    ...values.map(([index]) => index),
  ]);
  const tables = {
    FixedMeta,
    FixedData,
    Fixed2Meta,
    Fixed2Data,
    VarMeta,
    Var2Data: Buffer.concat(values.map(([, data]) => data)),
  };
  return {
    Props14: properties([0x35400000, Buffer.of(password)]),
    '   114/Props': properties([0x2400045, timeOf(statusDate)], [131092, FIELD_MAP]),
    ...Object.fromEntries(Object.entries(tables).map(([name, bytes]) => [TASKS + name, bytes])),
  };
}

export const mpp = (tasks, options) => compound(mppStreams(tasks, options));
