import { createHash } from '../../core/crypto/hashes.ts';
import { type ShownFile, useAsShown } from '../../core/files/shown-file.ts';

const CHUNK_SIZE = 1 << 20;
const READ_AHEAD = 64 << 10;

/** Bytes to show: a file, or something unpacked from one. */
export interface Source {
  readonly size: number;
  /** Fewer bytes than asked only at the end. */
  read(position: number, length: number): Promise<Buffer>;
}

export function memorySource(bytes: Buffer): Source {
  return {
    size: bytes.length,
    read: (position, length) => Promise.resolve(bytes.subarray(position, position + length)),
  };
}

/** Opens the file anew for each read, so that its own program stays free to save it. */
export async function fileSource(file: ShownFile): Promise<Source> {
  const size = await useAsShown(file, (input) => input.size);
  // A ZIP directory is read in thousands of little pieces.
  let last: { start: number; bytes: Buffer } = { start: 0, bytes: Buffer.alloc(0) };
  return {
    size,
    async read(position, length) {
      const end = Math.min(position + length, size);
      if (position >= last.start && end <= last.start + last.bytes.length)
        return last.bytes.subarray(position - last.start, end - last.start);
      const bytes = await useAsShown(file, async (input) => {
        const read = await input.read(position, Math.max(length, READ_AHEAD));
        await input.assertUnchanged();
        return read;
      });
      if (length <= READ_AHEAD) last = { start: position, bytes };
      return bytes.subarray(0, length);
    },
  };
}

export async function* chunksOf(source: Source, start = 0, end = source.size): AsyncGenerator<Buffer> {
  for (let position = start; position < end; position += CHUNK_SIZE)
    yield await source.read(position, Math.min(CHUNK_SIZE, end - position));
}

export async function fingerprintOf(source: Source): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of chunksOf(source)) hash.update(chunk);
  return hash.digest('hex');
}
