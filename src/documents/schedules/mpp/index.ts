// Microsoft Project's own files, from 2010 on. The format is not published; the layout is as the MPXJ project found it.
import { damaged, orDamaged, Refusal } from '../../common/refusal.ts';
import { chunksOf, type Source } from '../../common/source.ts';
import { PROJECT_LEFT_OUT } from '../project-xml.ts';
import type { Schedule } from '../schedule.ts';
import { checkSize, nameFrom } from '../values.ts';
import { streamsOf } from './container.ts';
import { dayOf, readFieldMap, readProperties } from './properties.ts';
import { readTasks } from './tasks.ts';

/** It is held in memory, twice. */
const MAX_MPP_BYTES = 256 << 20;

const PROJECT = '   114';
const PROPERTY = {
  password: 0x35400000,
  title: 0x2400008,
  statusDate: 0x2400045,
  fieldMap: 0x20014,
  shortFieldMap: 0x3000014,
};

export async function readMpp(source: Source): Promise<Schedule> {
  checkSize(source, MAX_MPP_BYTES);
  const bytes = Buffer.allocUnsafe(source.size);
  let length = 0;
  for await (const chunk of chunksOf(source)) length += chunk.copy(bytes, length);
  return orDamaged(() => Promise.resolve(scheduleIn(streamsOf(bytes.subarray(0, length)))));
}

function scheduleIn(streams: Map<string, Buffer>): Schedule {
  function stream(path: string): Buffer {
    const found = streams.get(path);
    if (!found) throw damaged();
    return found;
  }
  if (!streams.has('Props14')) {
    const isOlder = ['Props', 'Props9', 'Props12'].some((name) => streams.has(name));
    throw new Refusal(
      `It is in ${isOlder ? 'the format of Project 2007 or an older version' : 'a format that is not known here'}. Saved from Project as XML, it can be shown.`,
    );
  }
  // A password to write scrambles the streams just as a password to read does.
  if (readProperties(stream('Props14')).get(PROPERTY.password)?.some(Boolean))
    throw new Refusal('It is protected by a password.');

  const properties = readProperties(stream(`${PROJECT}/Props`));
  const fieldMap = properties.get(PROPERTY.fieldMap) ?? properties.get(PROPERTY.shortFieldMap);
  const statusDate = properties.get(PROPERTY.statusDate);
  return {
    kind: 'schedule',
    name: nameFrom(properties.get(PROPERTY.title)?.toString('utf16le').split('\0', 1)[0]),
    statusDate: statusDate ? dayOf(statusDate) : null,
    tasks: readTasks(
      (name) => stream(`${PROJECT}/TBkndTask/${name}`),
      readFieldMap(fieldMap ?? Buffer.alloc(0)),
    ),
    leftOut: PROJECT_LEFT_OUT,
  };
}
