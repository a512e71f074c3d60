// The bytes decide what a file is, never its name.
import { Archive } from './common/archive.ts';
import { READERS } from './readers.ts';
import { type Candidate, type Reader, type Reading, refused } from './common/reading.ts';
import { OWN_PROGRAM, Refusal, TOO_LARGE_TO_UNPACK } from './common/refusal.ts';
import type { Source } from './common/source.ts';

const HEAD_SIZE = 1024;
const ZIP_SIGNATURES = ['PK\x03\x04', 'PK\x05\x06', 'PK\x07\x08'];

/** `isWhole` is false for the start of a member that is too large to unpack. */
export async function identify(source: Source, isWhole = true): Promise<Reading> {
  const head = (await source.read(0, HEAD_SIZE)).toString('latin1');
  const candidate: Candidate = { source, head, isWhole };
  if (ZIP_SIGNATURES.includes(head.slice(0, 4))) {
    if (!isWhole) return refused('damaged-zip', 'ZIP archive', TOO_LARGE_TO_UNPACK);
    try {
      candidate.archive = await Archive.open(source);
    } catch (error) {
      if (error instanceof Refusal)
        return refused('damaged-zip', 'ZIP archive or Office file', error.message);
      throw error;
    }
  }
  return readBy(READERS, candidate);
}

async function readBy(readers: readonly Reader[], candidate: Candidate): Promise<Reading> {
  for (const [place, read] of readers.entries()) {
    const reading = await read(candidate, () => readBy(readers.slice(place + 1), candidate));
    if (reading) return reading;
  }
  return refused('unknown', 'Binary data', OWN_PROGRAM);
}
