// What a stranger's file may cost. docs/engineers/previews.md lists these.
const MIB = 1 << 20;

export const LIMITS = {
  /** Of a PDF, a Word document or an image, which the window must hold whole. */
  documentBytes: 128 * MIB,
  wordTextBytes: 24 * MIB,
  imagePixels: 100_000_000,
  formattedBytes: 16 * MIB,
  tableBytes: 32 * MIB,
  tableCells: 2_000_000,
  tableColumns: 512,
  /** Of a workbook's XML, unpacked. */
  workbookBytes: 512 * MIB,
  sheets: 1000,
  memberBytes: 128 * MIB,
  members: 10_000,
  /** Of all the tables of a cost or schedule dataset, unpacked. */
  datasetBytes: 1024 * MIB,
  datasetRecords: 2_000_000,
  wbsLevels: 50,
  periods: 1200,
  archiveDepth: 3,
} as const;

export function inMegabytes(bytes: number): string {
  return `${Math.round(bytes / MIB)} MB`;
}

export function inDigits(count: number): string {
  return count.toLocaleString('en-US');
}
