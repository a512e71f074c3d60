import { PassThrough, type Readable } from 'node:stream';

const CHUNKS_AHEAD = 2;

/** A stream's chunks as they were made. Iterating the stream itself would copy those that wait into one. */
export function separateChunks(stream: Readable): AsyncIterable<Buffer> {
  const separate = new PassThrough({ objectMode: true, highWaterMark: CHUNKS_AHEAD });
  return stream.on('error', (error) => separate.destroy(error)).pipe(separate);
}
