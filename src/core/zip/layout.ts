// A ZIP file describes itself twice, and programs differ in which account they believe. These checks
// make sure that both tell the same story and that no byte lies outside it.
import { isAscii } from 'node:buffer';
import yauzl from 'yauzl';
import { quote } from '../base/text.ts';
import type { ZipDirectory, ZipEntry } from './directory.ts';
import { hiddenData, ZipFault } from './fault.ts';
import type { ZipSource } from './open-zip.ts';
import { ENCRYPTION_FLAGS } from './storage.ts';

const DESCRIPTOR_FLAG = 0x0008;
const DESCRIPTOR_SIGNATURE = 0x08074b50;
const ZIP64_END_SIGNATURE = 0x06064b50;
const ZIP64_LOCATOR_SIGNATURE = 0x07064b50;
const RECORD_SIGNATURES = ['PK\x01\x02', 'PK\x03\x04', 'PK\x05\x06', 'PK\x06\x06'];
const ZIP64_FIELD = 0x0001;
const UNICODE_PATH_FIELD = 0x7075;
const SEE_ZIP64 = 0xffffffff;
const END_RECORD_SIZE = 22;
const ZIP64_END_SIZE = 56;
const ZIP64_LOCATOR_SIZE = 20;

interface Leniency {
  /** Lets a name that is not ASCII be given once more in UTF-8, as everyday ZIP programs do. */
  allowsUnicodeNames?: boolean;
}

export async function checkLayout(
  source: ZipSource,
  directory: ZipDirectory,
  leniency: Leniency = {},
): Promise<void> {
  const offsetOf = (entry: ZipEntry | undefined): number =>
    entry?.central.relativeOffsetOfLocalHeader ?? directory.start;
  const inOrder = [...directory.entries].sort((a, b) => offsetOf(a) - offsetOf(b));
  if (offsetOf(inOrder[0]) !== (await spanningMarkSize(source))) throw hiddenData('before its first entry');
  for (const [index, entry] of inOrder.entries())
    await checkEntry(source, entry, offsetOf(inOrder[index + 1]), leniency);
  await checkEndRecords(source, directory);
  const comments = [
    await source.read(source.size - directory.commentLength, directory.commentLength),
    ...inOrder.map(({ central }) => central.fileCommentRaw),
  ];
  if (comments.some((comment) => RECORD_SIGNATURES.some((signature) => comment.includes(signature))))
    throw hiddenData('in a comment');
}

/** An archive that was allowed to span disks, and then did not, starts with a mark. */
async function spanningMarkSize(source: ZipSource): Promise<number> {
  return ['PK00', 'PK\x07\x08'].includes((await source.read(0, 4)).toString('latin1')) ? 4 : 0;
}

async function checkEntry(
  source: ZipSource,
  entry: ZipEntry,
  nextOffset: number,
  leniency: Leniency,
): Promise<void> {
  const { central } = entry;
  const local = await entry.localHeader();
  const localFields = extraFields(local.extraField);
  const disagree = (about: string): ZipFault =>
    new ZipFault(
      'zip-headers-disagree',
      `The ZIP headers of ${quote(entry.name)} disagree about its ${about}`,
    );

  const mayDiffer = leniency.allowsUnicodeNames && !isAscii(central.fileNameRaw);
  const otherNames = [...localFields, ...central.extraFields]
    .filter(({ id }) => id === UNICODE_PATH_FIELD && !mayDiffer)
    .map(({ data }) => data.subarray(5));
  if (
    ![local.fileName, ...otherNames.filter((name) => name.length > 0)].every((name) =>
      name.equals(central.fileNameRaw),
    )
  )
    throw disagree('name');
  if (local.compressionMethod !== central.compressionMethod) throw disagree('compression');
  if ((local.generalPurposeBitFlag ^ central.generalPurposeBitFlag) & (ENCRYPTION_FLAGS | DESCRIPTOR_FLAG))
    throw disagree('flags');

  const hasDescriptor = (local.generalPurposeBitFlag & DESCRIPTOR_FLAG) !== 0;
  const expected = [central.crc32, central.compressedSize, central.uncompressedSize];
  const agrees = (value: number, index: number): boolean =>
    value === expected[index] || (hasDescriptor && (value === 0 || value === SEE_ZIP64));
  if (![local.crc32, ...localSizes(local, localFields)].every(agrees)) throw disagree('size or checksum');

  const dataEnd = local.fileDataStart + central.compressedSize;
  const gap = nextOffset - dataEnd;
  if (gap < 0)
    throw new ZipFault('zip-damaged', `The entry ${quote(entry.name)} overlaps the next part of the archive`);
  if (gap > (hasDescriptor ? 24 : 0)) throw hiddenData(`after the entry ${quote(entry.name)}`);
  if (hasDescriptor && readDescriptor(await source.read(dataEnd, gap)).join() !== expected.join())
    throw disagree('size or checksum');
}

function extraFields(bytes: Buffer): yauzl.ExtraField[] {
  try {
    return yauzl.parseExtraFields(bytes);
  } catch {
    throw new ZipFault('zip-damaged', 'A ZIP header is damaged');
  }
}

/** Compressed, then uncompressed. A local ZIP64 field holds both, the other way round. */
function localSizes(local: yauzl.LocalFileHeader, fields: yauzl.ExtraField[]): number[] {
  const zip64 = fields.find(({ id }) => id === ZIP64_FIELD)?.data;
  const widened = (size: number, offset: number): number =>
    size === SEE_ZIP64 && zip64 && zip64.length >= offset + 8 ? uint64(zip64, offset) : size;
  return [widened(local.compressedSize, 8), widened(local.uncompressedSize, 0)];
}

/** Its signature is optional and its sizes take 4 or 8 bytes, so its length tells its form. */
function readDescriptor(bytes: Buffer): number[] {
  const isSigned =
    (bytes.length === 16 || bytes.length === 24) && bytes.readUInt32LE(0) === DESCRIPTOR_SIGNATURE;
  const body = bytes.subarray(isSigned ? 4 : 0);
  if (body.length === 12) return [body.readUInt32LE(0), body.readUInt32LE(4), body.readUInt32LE(8)];
  return body.length === 20 ? [body.readUInt32LE(0), uint64(body, 4), uint64(body, 12)] : [];
}

async function checkEndRecords(source: ZipSource, directory: ZipDirectory): Promise<void> {
  const endStart = source.size - directory.commentLength - END_RECORD_SIZE;
  const count = directory.entries.length;
  const expected = [0, 0, count, count, directory.end - directory.start, directory.start];
  const isZip64 = directory.end !== endStart;
  const disagree = (): ZipFault =>
    new ZipFault('zip-headers-disagree', 'The end of the ZIP archive disagrees with its directory');

  const locatorStart = endStart - ZIP64_LOCATOR_SIZE;
  const locator = await source.read(locatorStart, ZIP64_LOCATOR_SIZE);
  // Readers go by the locator, even one that lies inside a comment.
  if (isZip64 !== (locator.readUInt32LE(0) === ZIP64_LOCATOR_SIGNATURE))
    throw hiddenData('after its entries');
  if (isZip64) {
    // Some take the record from just before the locator, and some from where it points.
    if (locatorStart - directory.end !== ZIP64_END_SIZE) throw hiddenData('after its directory');
    const record = await source.read(directory.end, ZIP64_END_SIZE);
    const fits =
      record.readUInt32LE(0) === ZIP64_END_SIGNATURE &&
      directory.end + 12 + uint64(record, 4) === locatorStart &&
      uint64(locator, 8) === directory.end;
    if (!fits) throw hiddenData('after its directory');
    const stated = [
      record.readUInt32LE(16),
      record.readUInt32LE(20),
      ...[24, 32, 40, 48].map((at) => uint64(record, at)),
    ];
    if (stated.join() !== expected.join()) throw disagree();
  }

  const end = await source.read(endStart, END_RECORD_SIZE);
  const stated = [
    ...[4, 6, 8, 10].map((at) => end.readUInt16LE(at)),
    end.readUInt32LE(12),
    end.readUInt32LE(16),
  ];
  const defers = (value: number, index: number): boolean =>
    isZip64 && value === (index < 4 ? 0xffff : SEE_ZIP64);
  if (!stated.every((value, index) => value === expected[index] || defers(value, index))) throw disagree();
}

function uint64(bytes: Buffer, offset: number): number {
  return Number(bytes.readBigUInt64LE(offset));
}
