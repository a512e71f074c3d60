// Two ways to inflate raw Deflate data. Each also gives the number of compressed bytes that it used.
import zlib from 'node:zlib';
import { CHUNK_SIZE, release } from '../files/release.ts';
import { separateChunks } from './separate-chunks.ts';

/** zlib waits for this thread each time that it has filled so much, or used up a chunk. */
const OUTPUT_SIZE = 2 * CHUNK_SIZE;

/** For little data, where a trip to the thread pool would cost more than the work. Throws past `size`. */
export function inflateAtOnce(compressed: Buffer, size: number): { bytes: Buffer; consumed: number } {
  // The runtime's types leave out what `info` gives.
  const { buffer, engine } = zlib.inflateRawSync(compressed, {
    info: true,
    chunkSize: size + zlib.constants.Z_MIN_CHUNK,
    maxOutputLength: size + 1,
  }) as unknown as { buffer: Buffer; engine: zlib.InflateRaw };
  return { bytes: buffer, consumed: engine.bytesWritten };
}

/** On the thread pool, a few chunks ahead of the caller. */
export async function* inflateInBackground(
  compressed: AsyncIterable<Buffer>,
): AsyncGenerator<Buffer, number> {
  const inflater = zlib.createInflateRaw({ chunkSize: OUTPUT_SIZE });
  async function inflateChunk(chunk: Buffer): Promise<void> {
    await new Promise((resolve) => inflater.write(chunk, resolve));
    if (!inflater.destroyed) release(chunk);
  }
  async function feed(): Promise<void> {
    // With a chunk waiting, zlib goes on to it before the caller gets its turn.
    let previous: Promise<void> | undefined;
    for await (const chunk of compressed) {
      const waiting = inflateChunk(chunk);
      await previous;
      previous = waiting;
      if (inflater.destroyed) return;
    }
    inflater.end();
  }
  feed().catch((error: unknown) => inflater.destroy(error as Error));
  try {
    yield* separateChunks(inflater);
  } finally {
    inflater.destroy();
  }
  return inflater.bytesWritten;
}
