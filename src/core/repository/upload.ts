import { addAbortSignal, Readable } from 'node:stream';
import { SealbenchError } from '../base/errors.ts';
import { throwIfCancelled } from '../base/task.ts';
import { quote } from '../base/text.ts';
import type { Chunks } from './blobs.ts';
import type { Upload } from './types.ts';

const MAX_NAME_LENGTH = 255;

/** To be called before anything is awaited: a stream that fails with no listener ends the process. */
export function openUpload(
  { name: sent, bytes }: Upload,
  signal?: AbortSignal,
): { name: string; chunks: Chunks } {
  if (bytes instanceof Readable) {
    // Reading the stream gives the error again.
    bytes.on('error', () => undefined);
    if (signal) addAbortSignal(signal, bytes);
  }
  // Some browsers send the whole path.
  const name = sent.split(/[/\\]/).at(-1) ?? '';
  if (name === '' || name.length > MAX_NAME_LENGTH)
    throw new SealbenchError('usage', `An upload needs a name of 1 to ${MAX_NAME_LENGTH} characters.`);
  return { name, chunks: chunksOf(name, bytes, signal) };
}

async function* chunksOf(
  name: string,
  bytes: Upload['bytes'],
  signal?: AbortSignal,
): AsyncGenerator<Uint8Array> {
  try {
    for await (const chunk of bytes instanceof Uint8Array ? [bytes] : bytes) {
      throwIfCancelled(signal);
      if (!(chunk instanceof Uint8Array))
        throw new SealbenchError(
          'usage',
          'An upload must be bytes, not text. Set no encoding on its stream.',
        );
      yield chunk;
    }
  } catch (cause) {
    throwIfCancelled(signal);
    if (cause instanceof SealbenchError) throw cause;
    throw new SealbenchError('file-failed', `The upload of ${quote(name)} broke off. Send it again.`, {
      cause,
    });
  }
}
