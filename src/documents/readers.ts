import { readBinary } from './binary.ts';
import { readCostDataset } from './cost/index.ts';
import { readImage } from './image.ts';
import { readOffice } from './office/index.ts';
import { readPdf } from './pdf.ts';
import type { Reader } from './reading.ts';
import { SCHEDULE_READERS } from './schedules/index.ts';
import { readText } from './text/index.ts';
import { readZip } from './zip.ts';

/** Every kind of document, the particular before the general: the first that knows the bytes reads them. */
export const READERS: readonly Reader[] = [
  readOffice,
  readCostDataset,
  ...SCHEDULE_READERS,
  readZip,
  readPdf,
  readImage,
  readText,
  readBinary,
];
