import { SealbenchError } from '../../core/base/errors.ts';
import { readDirectory, shownName, type ZipDirectory, type ZipEntry } from '../../core/zip/directory.ts';
import { entryChunks } from '../../core/zip/entry.ts';
import type { ZipSource } from '../../core/zip/open-zip.ts';
import { DEFLATED, STORED } from '../../core/zip/storage.ts';
import type { ArchiveMember } from '../outline.ts';
import { LIMITS } from './limits.ts';
import { damaged, orDamaged, Refusal } from './refusal.ts';
import { chunksOf, type Source } from './source.ts';

/** Any ZIP archive. Nothing is unpacked beyond its stated size, or written to disk. */
export class Archive {
  /** Without folders, and no more than the limit. */
  readonly members: ArchiveMember[];
  readonly isListedWhole: boolean;
  readonly #source: ZipSource;
  readonly #entries: ZipEntry[];

  private constructor(source: ZipSource, { entries, isWhole }: ZipDirectory) {
    this.#source = source;
    this.#entries = entries;
    this.isListedWhole = isWhole;
    this.members = entries
      .map((entry, position) => ({ name: shownName(entry), size: entry.central.uncompressedSize, position }))
      .filter(({ name, size }) => size > 0 || !name.endsWith('/'));
  }

  static open(source: Source): Promise<Archive> {
    const zip = asZipSource(source);
    return orDamaged(async () => new Archive(zip, await readDirectory(zip, LIMITS.members)));
  }

  /** Programs differ in which of two members of one name they take. */
  get hasRepeatedNames(): boolean {
    return new Set(this.members.map(({ name }) => name.toLowerCase())).size < this.members.length;
  }

  /** Throws after the last chunk unless size and checksum are right. */
  async *chunks({ position }: ArchiveMember): AsyncGenerator<Buffer> {
    const entry = this.#entries[position];
    if (!entry) throw damaged();
    if (entry.central.isEncrypted()) throw new Refusal('It is protected by a password.');
    if (![STORED, DEFLATED].includes(entry.central.compressionMethod))
      throw new Refusal('It is packed by a method other than Deflate.');
    try {
      yield* entryChunks(this.#source, entry, { allowsPadding: true });
    } catch (error) {
      throw error instanceof SealbenchError ? error : damaged();
    }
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

function asZipSource(source: Source): ZipSource {
  return {
    size: source.size,
    read: (position, length) => source.read(position, length),
    async *chunks(start, end) {
      // Copies, since the reader frees them and a source may share its memory.
      for await (const chunk of chunksOf(source, start, Math.min(end, source.size))) yield Buffer.from(chunk);
    },
  };
}
