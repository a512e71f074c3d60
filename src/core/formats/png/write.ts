import type { InputFile } from '../../files/input-file.ts';
import { createHash, HASH_OIDS } from '../../crypto/hashes.ts';
import { DEFAULT_HASH, type FormatChoices } from '../choices.ts';
import { cannotSign, checkEarlierSignatures, readSource } from '../common/signing.ts';
import type { WriteOptions } from '../format.ts';
import { inspect } from './inspect.ts';
import { type Chunk, isSignatureChunk, readLayout, spansOf } from './layout.ts';
import { type Payload, readChunk, readPayload, writeChunk } from './payload.ts';
import { checkComment, writeSigner } from './write-signer.ts';

const EMPTY: Payload<Buffer> = { version: 1, digestAlgorithms: [], certificates: [], signers: [] };

export async function checkSource(input: InputFile, choices: FormatChoices): Promise<void> {
  checkComment(choices.comment);
  checkComment(choices.unsignedComment);
  const layout = await readSource(input, () => readLayout(input));
  if (spansOf(layout).every((span) => 'type' in span || span.start === span.end))
    throw cannotSign(input, 'The image has nothing between its header and its trailer');
  if (layout.signatures.length === 0 || choices.resign === 'replace') return;
  const { findings, signatures } = await inspect(input, { advance: () => undefined });
  checkEarlierSignatures(input, findings, signatures.length);
}

/** The bytes of the signed image, hashed on their way out (dSIG 7.2.1). */
export async function* write(input: InputFile, options: WriteOptions): AsyncGenerator<Uint8Array> {
  const { hash = DEFAULT_HASH, resign = 'sequential' } = options.choices;
  const layout = await readSource(input, () => readLayout(input));
  const { header, signatures, trailer } = layout;
  // A signer in parallel joins the outermost pair, which is written anew.
  const joined = resign === 'parallel' ? [signatures[0], signatures.at(-1)] : [];
  const dropped = resign === 'replace' ? signatures : joined;
  const [opening, closing] = [await payloadOf(input, joined[0]), await payloadOf(input, joined[1])];

  const digest = createHash(hash);
  yield layout.kind.magic;
  for (const span of spansOf(layout)) {
    if (span === trailer || (isSignatureChunk(span) && dropped.includes(span))) continue;
    let done = span.start;
    for await (const bytes of input.chunks(span.start, span.end)) {
      digest.update(bytes);
      yield bytes;
      options.advance((done += bytes.length), input.size);
    }
    if (span === header)
      yield writeChunk({
        ...opening,
        digestAlgorithms: [...new Set([...opening.digestAlgorithms, HASH_OIDS[hash]])],
      });
  }
  for await (const bytes of input.chunks(trailer.start)) digest.update(bytes);
  await input.assertUnchanged();

  const added = [options.signer, ...options.chain]
    .map(({ der }) => der)
    .filter((der) => !closing.certificates.some((held) => held.equals(der)));
  yield writeChunk({
    ...closing,
    certificates: [...closing.certificates, ...added],
    signers: [...closing.signers, await writeSigner(digest.digest(), hash, options)],
  });
  yield* input.chunks(trailer.start);
}

async function payloadOf(input: InputFile, chunk: Chunk | undefined): Promise<Payload<Buffer>> {
  if (!chunk) return EMPTY;
  const payload = await readSource(input, async () => readPayload(await readChunk(input, chunk)));
  if (!payload) throw cannotSign(input, 'Its signature is of an unknown kind');
  return { ...payload, signers: payload.signers.map(({ encoding }) => encoding) };
}
