import path from 'node:path';
import { ContentHash } from '../../crypto/content-hash.ts';
import type { InputFile } from '../../files/input-file.ts';
import { release } from '../../files/release.ts';
import type { Advance } from '../../base/task.ts';
import type { WriteOptions } from '../format.ts';
import { ZipWriter } from '../../zip/writer.ts';
import { writeFilename, writeVersion } from './text-entries.ts';
import { WRITTEN_VERSION } from './versions.ts';
import { writeSignature } from './write-signature.ts';

/** The bytes of the signed file. The source is read once, and hashed on its way into the archive. */
export async function* write(input: InputFile, options: WriteOptions): AsyncGenerator<Uint8Array> {
  const archive = new ZipWriter();
  const hash = await ContentHash.open([WRITTEN_VERSION.hash], input.size);
  let digest;
  try {
    yield* archive.entry('version', [writeVersion(WRITTEN_VERSION)]);
    yield* releasing(archive.entry('content', hashed(input, hash, options.advance)));
    [digest] = await hash.digests();
  } finally {
    hash.close();
  }
  await input.assertUnchanged();
  yield* archive.entry('signature', [await writeSignature(digest, WRITTEN_VERSION, options)]);
  yield* archive.entry('filename', [writeFilename(path.basename(input.path))]);
  yield await archive.closingRecords();
}

async function* hashed(input: InputFile, hash: ContentHash, advance: Advance): AsyncGenerator<Buffer> {
  let done = 0;
  for await (const chunk of input.chunks()) {
    await hash.update(chunk);
    done += chunk.length;
    yield chunk;
    advance(done, input.size);
  }
}

/** One behind, since the latest chunk may still be on its way to the disk. */
async function* releasing(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let previous: Buffer | undefined;
  for await (const chunk of chunks) {
    yield chunk;
    if (previous) release(Buffer.from(previous.buffer));
    previous = chunk;
  }
}
