// Every kind of schedule. Each is read into the same `Schedule`.
import { Dataset } from '../datasets/dataset.ts';
import type { Candidate, Reader } from '../common/reading.ts';
import { summaryReader } from '../common/summary-reader.ts';
import { readScheduleDataset } from './dataset.ts';
import { isMpp } from './mpp/recognize.ts';
import { isPrimaveraXml, readPrimaveraXml } from './primavera-xml.ts';
import { isProjectXml, readProjectXml } from './project-xml.ts';
import type { Schedule } from './schedule.ts';
import { isXer, readXer } from './xer.ts';

export const SCHEDULE_READERS: readonly Reader[] = [
  summaryReader({
    type: 'IPMDAR schedule dataset',
    recognizes: async ({ archive }) => (await Dataset.open(archive, 'SCHEDULE')) !== undefined,
    summarize: ({ archive }) => readScheduleDataset(archive),
  }),
  native('Primavera XER', isXer, readXer),
  native('Primavera XML file', isPrimaveraXml, readPrimaveraXml),
  native('Microsoft Project XML file', isProjectXml, readProjectXml),
  native('Microsoft Project file', isMpp, async (source) => (await import('./mpp/index.ts')).readMpp(source)),
];

function native(
  type: string,
  recognizes: (candidate: Candidate) => Promise<boolean>,
  read: (source: Candidate['source']) => Promise<Schedule>,
): Reader {
  return summaryReader({
    type,
    recognizes,
    summarize: async ({ source }) => ({ summary: await read(source) }),
  });
}
