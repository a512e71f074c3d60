import path from 'node:path';
import { createHash } from '../../crypto/hashes.ts';
import type { InputFile } from '../../files/input-file.ts';
import { CHUNK_SIZE } from '../../files/release.ts';
import { entryChunks } from '../../zip/entry.ts';
import { ZipWriter } from '../../zip/writer.ts';
import { isXmlText } from '../../xml/tokens.ts';
import { DEFAULT_HASH, type FormatChoices } from '../choices.ts';
import { checkMetadata, recordFacts } from '../common/record.ts';
import { cannotSign, checkEarlierSignatures, readSource } from '../common/signing.ts';
import type { WriteOptions } from '../format.ts';
import { readVeo, type Veo } from './inspect.ts';
import { fileOf, isSignatureFile, PARTS, README, signatureFileOf } from './names.ts';
import { recognizes } from './recognize.ts';
import { contentXml, historyXml, README_TEXT, signatureXml } from './write-xml.ts';

const CONTENT_FOLDER = 'content';

/** Gives the bytes of one more file in the object's folder. */
type AddFile = (path: string, blocks: Buffer | AsyncIterable<Buffer>) => AsyncIterable<Buffer>;
/** Writes all but the new signatures, and returns what they are to sign and the paths that are taken. */
type Body = AsyncGenerator<Buffer, { parts: Veo['parts']; paths: string[] }>;

export async function checkSource(input: InputFile, choices: FormatChoices): Promise<void> {
  checkMetadata(choices.metadata);
  const name = path.basename(input.path);
  if (await recognizes(input)) await readObject(input, choices);
  else if (!isXmlText(name) || /^\s|\s$|[\\\t\r\n]/.test(name))
    throw cannotSign(
      input,
      'Its name has a backslash, a control character or a space at one end',
      'Rename it.',
    );
}

export async function* write(input: InputFile, options: WriteOptions): AsyncGenerator<Uint8Array> {
  const { choices, signer, chain, destination } = options;
  const archive = new ZipWriter();
  // The archive expects NAME.veo inside NAME.veo.zip.
  const folder = `${path
    .basename(destination)
    .replace(/(?:\.veo)?(?:\.zip)?$/i, '')
    .replace(/[\\:]/g, '_')}.veo`;
  const add: AddFile = (name, blocks) =>
    archive.entry(`${folder}/${name}`, Buffer.isBuffer(blocks) ? blocksOf([blocks]) : blocks);

  const { parts, paths } = yield* ((await recognizes(input)) ? copied : created)(input, options, add);
  await input.assertUnchanged();
  const hash = choices.hash ?? DEFAULT_HASH;
  for (const part of PARTS) {
    let number = 1;
    while (paths.includes(signatureFileOf(part, number))) number++;
    const value = await options.sign(parts[part], hash);
    yield* add(signatureFileOf(part, number), signatureXml(value, hash, signer, chain));
  }
  yield await archive.closingRecords();
}

async function* created(input: InputFile, { choices, signer, advance }: WriteOptions, add: AddFile): Body {
  const facts = recordFacts(input.path, choices.metadata, signer);
  const file = { path: `${CONTENT_FOLDER}/${facts.name}`, hash: choices.hash ?? DEFAULT_HASH };
  const hash = createHash(file.hash);
  async function* hashed(): AsyncGenerator<Buffer> {
    let done = 0;
    for await (const chunk of input.chunks()) {
      hash.update(chunk);
      advance((done += chunk.length), input.size);
      yield chunk;
    }
  }
  yield* add(README, README_TEXT);
  yield* add(file.path, hashed());
  const parts = {
    Content: contentXml(facts, { ...file, digest: hash.digest() }),
    History: historyXml(facts, signer),
  };
  for (const part of PARTS) yield* add(fileOf(part), parts[part]);
  return { parts, paths: [] };
}

async function* copied(input: InputFile, { choices, advance }: WriteOptions, add: AddFile): Body {
  const { archive, parts } = await readObject(input, choices);
  const kept = [...archive.inside].filter(([name]) => choices.resign !== 'replace' || !isSignatureFile(name));
  let done = 0;
  for (const [name, entry] of kept) {
    yield* add(name, blocksOf(entryChunks(input, entry)));
    advance((done += entry.central.compressedSize), input.size);
  }
  return { parts, paths: kept.map(([name]) => name) };
}

async function readObject(input: InputFile, { resign }: FormatChoices): Promise<Veo> {
  const isReplacing = resign === 'replace';
  const veo = await readSource(input, () => readVeo(input, { advance: () => undefined }, isReplacing));
  const { findings, signatures } = veo.inspection;
  // A signer adds two.
  checkEarlierSignatures(input, findings, signatures.length + 1, isReplacing);
  if (findings.some(({ code }) => code === 'content-not-covered'))
    throw cannotSign(input, 'It holds files that its list leaves out, which a signature would not cover');
  return veo;
}

/** Copies of the size that the writer takes, since it frees them. */
async function* blocksOf(chunks: Iterable<Buffer> | AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  for await (const chunk of chunks)
    for (let start = 0; start < chunk.length; start += CHUNK_SIZE)
      yield Buffer.from(chunk.subarray(start, start + CHUNK_SIZE));
}
