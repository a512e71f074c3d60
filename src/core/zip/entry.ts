import { SealbenchError } from '../base/errors.ts';
import { systemCode } from '../files/file-error.ts';
import { crc32 } from '../base/runtime.ts';
import { quote } from '../base/text.ts';
import { inflateAtOnce, inflateInBackground } from './inflate.ts';
import type { ZipEntry } from './directory.ts';
import { hiddenData, ZipFault } from './fault.ts';
import type { ZipSource } from './open-zip.ts';
import { STORED } from './storage.ts';

const MAX_READ_AT_ONCE = 256 << 10;

interface Leniency {
  /** Lets unused bytes follow the compressed data, as ZIP programs do. Not for what is to be verified. */
  allowsPadding?: boolean;
}

/** The entry's bytes. Throws after the last one unless size and checksum are right, which yauzl does not check. */
export async function* entryChunks(
  source: ZipSource,
  entry: ZipEntry,
  leniency: Leniency = {},
): AsyncGenerator<Buffer> {
  let size = 0;
  let checksum = 0;
  for await (const chunk of isSmall(entry)
    ? [await unpackAtOnce(source, entry, leniency)]
    : unpack(source, entry, leniency)) {
    size += chunk.length;
    if (size > entry.central.uncompressedSize) break;
    checksum = crc32(chunk, checksum);
    if (chunk.length > 0) yield chunk;
  }
  checkTotals(entry, size, checksum);
}

/** The whole entry, which may hold up to `maxMiB`. */
export async function readEntry(source: ZipSource, entry: ZipEntry, maxMiB = 1): Promise<Buffer> {
  if (isSmall(entry)) {
    const bytes = await unpackAtOnce(source, entry, {});
    checkTotals(entry, bytes.length, crc32(bytes, 0));
    return bytes;
  }
  if (entry.central.uncompressedSize > maxMiB * 2 ** 20)
    throw new ZipFault('limit-exceeded', `The entry ${quote(entry.name)} is larger than ${maxMiB} MiB`);
  const chunks: Buffer[] = [];
  for await (const chunk of entryChunks(source, entry)) chunks.push(chunk);
  return Buffer.concat(chunks);
}

function isSmall({ central }: ZipEntry): boolean {
  return Math.max(central.compressedSize, central.uncompressedSize) <= MAX_READ_AT_ONCE;
}

/** Some writers mark an empty entry as deflated and store nothing for it. */
function isDeflated({ central }: ZipEntry): boolean {
  return central.compressionMethod !== STORED && central.compressedSize > 0;
}

async function unpackAtOnce(source: ZipSource, entry: ZipEntry, leniency: Leniency): Promise<Buffer> {
  const { compressedSize, uncompressedSize } = entry.central;
  const stored = await source.read((await entry.localHeader()).fileDataStart, compressedSize);
  if (!isDeflated(entry)) return stored;
  try {
    const { bytes, consumed } = inflateAtOnce(stored, uncompressedSize);
    checkConsumed(entry, consumed, leniency);
    return bytes;
  } catch (error) {
    throw inflateFault(entry, error);
  }
}

async function* unpack(source: ZipSource, entry: ZipEntry, leniency: Leniency): AsyncGenerator<Buffer> {
  const start = (await entry.localHeader()).fileDataStart;
  const stored = source.chunks(start, start + entry.central.compressedSize);
  try {
    if (isDeflated(entry)) checkConsumed(entry, yield* inflateInBackground(stored), leniency);
    else yield* stored;
  } catch (error) {
    throw inflateFault(entry, error);
  }
}

function checkConsumed({ name, central }: ZipEntry, consumed: number, { allowsPadding }: Leniency): void {
  if (!allowsPadding && consumed !== central.compressedSize)
    throw hiddenData(`inside the entry ${quote(name)}`);
}

function checkTotals(entry: ZipEntry, size: number, checksum: number): void {
  if (size !== entry.central.uncompressedSize) throw wrongSize(entry);
  if (checksum !== entry.central.crc32)
    throw new ZipFault('entry-checksum', `The entry ${quote(entry.name)} fails its CRC checksum`);
}

function inflateFault(entry: ZipEntry, error: unknown): Error {
  if (error instanceof SealbenchError || error instanceof ZipFault) return error;
  if (systemCode(error) === 'ERR_BUFFER_TOO_LARGE') return wrongSize(entry);
  return new ZipFault('zip-damaged', `The compressed data of the entry ${quote(entry.name)} is damaged`);
}

function wrongSize({ name }: ZipEntry): ZipFault {
  return new ZipFault('zip-damaged', `The entry ${quote(name)} is not of its stated size`);
}
