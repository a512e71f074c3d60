import { readBinary } from './kinds/binary.ts';
import { readCostDataset } from './cost/index.ts';
import { readImage } from './kinds/image.ts';
import { readOffice } from './office/index.ts';
import { readPdf } from './kinds/pdf.ts';
import type { Reader } from './common/reading.ts';
import { SCHEDULE_READERS } from './schedules/index.ts';
import { readText } from './text/index.ts';
import { readZip } from './kinds/zip.ts';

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
