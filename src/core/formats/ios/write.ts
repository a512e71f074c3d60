import { createHash } from '../../crypto/hashes.ts';
import { SealbenchError } from '../../base/errors.ts';
import type { InputFile } from '../../files/input-file.ts';
import { header, oid } from '../../asn1/der-writer.ts';
import { TAG } from '../../asn1/tags.ts';
import { DEFAULT_HASH, type FormatChoices } from '../choices.ts';
import { LONGEST_DETAIL } from '../common/documents.ts';
import { cannotSign, checkEarlierSignatures, readSource } from '../common/signing.ts';
import type { WriteOptions } from '../format.ts';
import { inspect } from './inspect.ts';
import { type Component, MAX_COMPONENTS, readList, type Stored } from './list.ts';
import { signedMessage } from './signature.ts';
import { ComponentWriter } from './write-components.ts';

/** Certificates, two annotations and the signature. */
const MAX_ADDED = 4;

export async function checkSource(input: InputFile, choices: FormatChoices, isList: boolean): Promise<void> {
  if ([choices.comment, choices.unsignedComment].some((text = '') => text.length > LONGEST_DETAIL))
    throw new SealbenchError(
      'usage',
      `An annotation may have ${LONGEST_DETAIL} characters at most. Shorten it.`,
    );
  if (!isList) return;
  if ((await keptComponents(input, choices)).length > MAX_COMPONENTS - MAX_ADDED)
    throw cannotSign(input, 'It has too many components already');
  if (choices.resign === 'replace') return;
  const { findings, signatures } = await inspect(input, { advance: () => undefined });
  checkEarlierSignatures(input, findings, signatures.length);
}

/** Wraps a file, or adds to a list. The data is read twice, since DER states the whole length first. */
export async function* write(
  input: InputFile,
  options: WriteOptions,
  isList: boolean,
): AsyncGenerator<Uint8Array> {
  const { hash = DEFAULT_HASH, resign, comment, unsignedComment } = options.choices;
  const earlier = isList ? await keptComponents(input, options.choices) : [];
  const writer = new ComponentWriter(options.signer, earlier);
  const wrapped = isList ? [] : [writer.data(input)];
  const content = [
    ...wrapped,
    ...earlier.filter(({ kind }) => kind === 'data' || (kind === 'signature' && resign === 'sequential')),
  ];
  const [annotation, aside] = [comment, unsignedComment].map((text) =>
    text ? writer.annotation(text, content[0]?.id) : undefined,
  );
  const certificates = writer.certificates(options.chain);
  const covered = [...content, annotation ?? [], certificates].flat();

  let done = 0;
  async function* bytesOf({ head, rest }: Stored): AsyncGenerator<Buffer> {
    yield head;
    for await (const bytes of input.chunks(rest.start, rest.end)) {
      yield bytes;
      options.advance(Math.ceil((done += bytes.length) / 2), input.size);
    }
  }
  const digests: Buffer[] = [];
  for (const component of covered) {
    const digest = createHash(hash);
    for await (const bytes of bytesOf(component)) digest.update(bytes);
    digests.push(digest.digest());
  }
  await input.assertUnchanged();
  const signedInfo = writer.signedInfo(covered, certificates, annotation, hash);
  const signature = writer.signature(
    signedInfo,
    await options.sign(signedMessage(digests, signedInfo, hash), hash),
  );

  const entries = [...earlier, ...wrapped, annotation ?? [], aside ?? [], certificates, signature]
    .flat()
    .map(entryOf);
  const listSize = entries.reduce((sum, { size }) => sum + size, 0);
  const listHeader = header(TAG.sequence, listSize);
  yield Buffer.concat([header(TAG.sequence, listHeader.length + listSize), listHeader]);
  for (const { opening, component } of entries) {
    yield opening;
    yield* bytesOf(component);
  }
  await input.assertUnchanged();
}

/** Replacing drops the signatures with the certificates and the annotations that came with them. */
async function keptComponents(input: InputFile, { resign }: FormatChoices): Promise<Component[]> {
  const components = await readSource(input, () => readList(input));
  if (resign !== 'replace') return components;
  const theirs = new Set(
    components.flatMap((each) => (each.kind === 'signature' ? [each.id, each.annotationId] : [])),
  );
  return components.filter(({ id, kind }) => kind === 'data' || (kind !== 'certificates' && !theirs.has(id)));
}

/** A member of the list: the component's type, then the component. */
function entryOf(component: Stored): { opening: Buffer; component: Stored; size: number } {
  const type = oid(component.type);
  const length = component.head.length + component.rest.end - component.rest.start;
  const opening = Buffer.concat([header(TAG.sequence, type.length + length), type]);
  return { opening, component, size: opening.length + length };
}
