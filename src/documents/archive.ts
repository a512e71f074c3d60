import { Readable } from 'node:stream';
import zlib from 'node:zlib';
import yauzl from 'yauzl';
import { SealbenchError } from '../core/base/errors.ts';
import { openZip } from '../core/zip/open-zip.ts';
import { crc32 } from '../core/base/runtime.ts';
import type { ArchiveMember } from './outline.ts';
import { LIMITS } from './limits.ts';
import { damaged, orDamaged, Refusal } from './refusal.ts';
import { chunksOf, type Source } from './source.ts';

const STORED = 0;
const DEFLATED = 8;

/** Any ZIP archive. Nothing is unpacked beyond its stated size, or written to disk. */
export class Archive {
  /** Without folders, and no more than the limit. */
  readonly members: ArchiveMember[];
  readonly isListedWhole: boolean;
  readonly #source: Source;
  readonly #zip: yauzl.ZipFile;
  readonly #entries: yauzl.Entry[];

  private constructor(source: Source, zip: yauzl.ZipFile, entries: yauzl.Entry[]) {
    this.#source = source;
    this.#zip = zip;
    this.#entries = entries;
    this.isListedWhole = entries.length === zip.entryCount;
    this.members = entries
      .map((entry, position) => ({ name: nameOf(entry), size: entry.uncompressedSize, position }))
      .filter(({ name, size }) => size > 0 || !name.endsWith('/'));
  }

  static open(source: Source): Promise<Archive> {
    return orDamaged(async () => {
      const zip = await openZip(source);
      const entries: yauzl.Entry[] = [];
      for await (const entry of zip.eachEntry()) if (entries.push(entry) === LIMITS.members) break;
      return new Archive(source, zip, entries);
    });
  }

  /** Programs differ in which of two members of one name they take. */
  get hasRepeatedNames(): boolean {
    return new Set(this.members.map(({ name }) => name.toLowerCase())).size < this.members.length;
  }

  /** Throws after the last chunk unless size and checksum are right. */
  async *chunks({ position }: ArchiveMember): AsyncGenerator<Buffer> {
    const entry = this.#entries[position];
    if (!entry) throw damaged();
    if (entry.isEncrypted()) throw new Refusal('It is protected by a password.');
    if (![STORED, DEFLATED].includes(entry.compressionMethod))
      throw new Refusal('It is packed by a method other than Deflate.');
    const { fileDataStart } = await orDamaged(() => this.#zip.readLocalFileHeaderPromise(entry));
    const packed = chunksOf(this.#source, fileDataStart, fileDataStart + entry.compressedSize);
    const isStored = entry.compressionMethod === STORED || entry.compressedSize === 0;
    let size = 0;
    let checksum = 0;
    for await (const chunk of isStored ? packed : inflate(packed)) {
      if ((size += chunk.length) > entry.uncompressedSize) throw damaged();
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
    if (size !== entry.uncompressedSize || checksum !== entry.crc32) throw damaged();
  }

  /** The member, or as much of its start as the limit allows. */
  async unpack(member: ArchiveMember): Promise<Buffer> {
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of this.chunks(member)) {
      chunks.push(chunk);
      if ((size += chunk.length) > LIMITS.memberBytes) break;
    }
    return Buffer.concat(chunks, Math.min(size, LIMITS.memberBytes));
  }
}

function nameOf({ generalPurposeBitFlag, fileNameRaw, extraFields }: yauzl.Entry): string {
  return yauzl.getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false);
}

async function* inflate(packed: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const inflater = zlib.createInflateRaw({ chunkSize: 256 << 10 });
  const input = Readable.from(packed, { highWaterMark: 1 });
  input.on('error', (error) => inflater.destroy(error)).pipe(inflater);
  try {
    yield* inflater as AsyncIterable<Buffer>;
  } catch (error) {
    throw error instanceof SealbenchError ? error : damaged();
  } finally {
    input.destroy();
  }
}
