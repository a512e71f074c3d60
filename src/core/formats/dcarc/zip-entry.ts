import { SealbenchError } from '../../base/errors.ts';
import { systemCode } from '../../files/file-error.ts';
import type { InputFile } from '../../files/input-file.ts';
import { crc32 } from '../../base/runtime.ts';
import { quote } from '../../base/text.ts';
import { inflateAtOnce, inflateInBackground } from './inflate.ts';
import { damaged, overLimit, Violation } from './violation.ts';
import type { ZipEntry } from './zip-directory.ts';
import { hiddenData } from './zip-layout.ts';
import { STORED } from './zip-profile.ts';

const LARGEST_READ_AT_ONCE = 256 << 10;
const LARGEST_TEXT_ENTRY = 1 << 20;

/** The entry's bytes. Throws after the last one unless size and checksum are right, which yauzl does not check. */
export async function* entryChunks(input: InputFile, entry: ZipEntry): AsyncGenerator<Buffer> {
  let size = 0;
  let checksum = 0;
  for await (const chunk of isSmall(entry) ? [await unpackAtOnce(input, entry)] : unpack(input, entry)) {
    size += chunk.length;
    if (size > entry.central.uncompressedSize) break;
    checksum = crc32(chunk, checksum);
    if (chunk.length > 0) yield chunk;
  }
  checkTotals(entry, size, checksum);
}

export async function readTextEntry(input: InputFile, entry: ZipEntry): Promise<Buffer> {
  if (isSmall(entry)) {
    const bytes = await unpackAtOnce(input, entry);
    checkTotals(entry, bytes.length, crc32(bytes, 0));
    return bytes;
  }
  if (entry.central.uncompressedSize > LARGEST_TEXT_ENTRY)
    throw overLimit(`The entry ${quote(entry.name)} is larger than 1 MiB`);
  const chunks: Buffer[] = [];
  for await (const chunk of entryChunks(input, entry)) chunks.push(chunk);
  return Buffer.concat(chunks);
}

function isSmall({ central }: ZipEntry): boolean {
  return Math.max(central.compressedSize, central.uncompressedSize) <= LARGEST_READ_AT_ONCE;
}

/** Some writers mark an empty entry as deflated and store nothing for it. */
function isDeflated({ central }: ZipEntry): boolean {
  return central.compressionMethod !== STORED && central.compressedSize > 0;
}

async function unpackAtOnce(input: InputFile, entry: ZipEntry): Promise<Buffer> {
  const { compressedSize, uncompressedSize } = entry.central;
  const stored = await input.read((await entry.localHeader()).fileDataStart, compressedSize);
  if (!isDeflated(entry)) return stored;
  try {
    const { bytes, consumed } = inflateAtOnce(stored, uncompressedSize);
    checkConsumed(entry, consumed);
    return bytes;
  } catch (error) {
    throw inflateFault(entry, error);
  }
}

async function* unpack(input: InputFile, entry: ZipEntry): AsyncGenerator<Buffer> {
  const start = (await entry.localHeader()).fileDataStart;
  const stored = input.chunks(start, start + entry.central.compressedSize);
  try {
    if (isDeflated(entry)) checkConsumed(entry, yield* inflateInBackground(stored));
    else yield* stored;
  } catch (error) {
    throw inflateFault(entry, error);
  }
}

function checkConsumed({ name, central }: ZipEntry, consumed: number): void {
  if (consumed !== central.compressedSize) throw hiddenData(`inside the entry ${quote(name)}`);
}

function checkTotals(entry: ZipEntry, size: number, checksum: number): void {
  if (size !== entry.central.uncompressedSize) throw wrongSize(entry);
  if (checksum !== entry.central.crc32)
    throw damaged('entry-checksum', `The entry ${quote(entry.name)} fails its CRC checksum`);
}

function inflateFault(entry: ZipEntry, error: unknown): Error {
  if (error instanceof SealbenchError || error instanceof Violation) return error;
  if (systemCode(error) === 'ERR_BUFFER_TOO_LARGE') return wrongSize(entry);
  return damaged('zip-damaged', `The compressed data of the entry ${quote(entry.name)} is damaged`);
}

function wrongSize({ name }: ZipEntry): Violation {
  return damaged('zip-damaged', `The entry ${quote(name)} is not of its stated size`);
}
