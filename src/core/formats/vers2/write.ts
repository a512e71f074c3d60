// The content is read twice, since a signature stands before what it signs.
import type { InputFile } from '../../files/input-file.ts';
import { DEFAULT_HASH, type FormatChoices } from '../choices.ts';
import { checkMetadata } from '../common/record.ts';
import { checkEarlierSignatures, readSource } from '../common/signing.ts';
import type { WriteOptions } from '../format.ts';
import { base64Lines, BYTES_IN_LINE } from './base64.ts';
import {
  attributeOf,
  childOf,
  descendantsOf,
  type Element,
  LOCK_BLOCK,
  ORIGINAL,
  SIGNED_OBJECT,
} from './element.ts';
import { inspectionOf } from './inspect.ts';
import { readVeo, type Veo } from './read.ts';
import { withoutSpacing } from './spacing.ts';
import { lockBlock, signatureBlock } from './write-blocks.ts';
import { ENVELOPE, recordRound } from './write-record.ts';

const READ_SIZE = BYTES_IN_LINE * 4096;

type Bytes = Iterable<Buffer> | AsyncIterable<Buffer>;

/** An object with a gap for the new blocks. */
interface Draft {
  id: string;
  needsLock: boolean;
  before: Bytes;
  /** What lies between the new blocks and the signed object. */
  between: Bytes;
  signedObject(advance: (done: number) => void): AsyncIterable<Buffer>;
  after: Bytes;
}

export async function checkSource(
  input: InputFile,
  choices: FormatChoices,
  isObject: boolean,
): Promise<void> {
  checkMetadata(choices.metadata);
  if (!isObject) return;
  const veo = await readObject(input, choices);
  const signatures = veo.layers.all.flatMap(({ blocks }) => blocks).length;
  checkEarlierSignatures(input, inspectionOf(veo).findings, signatures, choices.resign === 'replace');
}

export async function* write(
  input: InputFile,
  options: WriteOptions,
  isObject: boolean,
): AsyncGenerator<Uint8Array> {
  const { choices, advance, signStream } = options;
  const draft = isObject
    ? draftFrom(input, await readObject(input, choices), choices)
    : newDraft(input, options);
  const pass = (first: number): AsyncIterable<Buffer> =>
    draft.signedObject((done) => {
      advance(Math.ceil((first + done) / 2), input.size);
    });
  async function* signed(): AsyncGenerator<Buffer> {
    for await (const bytes of pass(0)) yield withoutSpacing(bytes);
    await input.assertUnchanged();
  }
  const value = await signStream(signed(), choices.hash ?? DEFAULT_HASH);
  const lock = draft.needsLock ? await lockBlock(draft.id, value, options) : '';

  yield* draft.before;
  yield Buffer.from(signatureBlock(draft.id, value, options) + lock);
  yield* draft.between;
  yield* pass(input.size);
  yield* draft.after;
  await input.assertUnchanged();
}

function readObject(input: InputFile, { resign }: FormatChoices): Promise<Veo> {
  return readSource(input, () =>
    readVeo(input, { advance: () => undefined, withoutOuterBlocks: resign === 'replace' }),
  );
}

function newDraft(input: InputFile, { choices, signer }: WriteOptions): Draft {
  const [opening, closing] = recordRound(input.path, choices.metadata ?? {}, signer);
  return {
    id: 'Revision-1-Signature-1',
    needsLock: true,
    before: [Buffer.from(ENVELOPE.opening)],
    between: [],
    async *signedObject(advance) {
      yield Buffer.from(opening);
      for (let position = 0; position < input.size; position += READ_SIZE) {
        const bytes = await input.read(position, READ_SIZE);
        yield base64Lines(bytes);
        advance(position + bytes.length);
      }
      yield Buffer.from(closing);
    },
    after: [Buffer.from(ENVELOPE.closing)],
  };
}

/** A lock that is there stays, since an object may have only one. */
function draftFrom(input: InputFile, { root }: Veo, { resign }: FormatChoices): Draft {
  const object = childOf(root, SIGNED_OBJECT) as Element;
  const lock = resign === 'replace' ? undefined : childOf(root, LOCK_BLOCK);
  const resume = (lock ?? object).start;
  const firstBlock = root.children[
    root.children.findIndex(({ name }) => name === 'vers:Version') + 1
  ] as Element;
  return {
    id: freeId(resign === 'replace' ? object : root),
    needsLock: !lock,
    before: input.chunks(0, resign === 'replace' ? firstBlock.start : resume),
    between: input.chunks(resume, object.start),
    async *signedObject(advance) {
      let done = object.start;
      for await (const bytes of input.chunks(object.start, object.end)) {
        yield bytes;
        advance((done += bytes.length));
      }
    },
    after: input.chunks(object.end),
  };
}

function freeId(kept: Element): string {
  const elements = [...descendantsOf(kept)];
  const taken = new Set(elements.map((element) => attributeOf(element, 'vers:id')));
  const revision = 1 + elements.filter(({ name }) => name === ORIGINAL).length;
  for (let number = 1; ; number++) {
    const id = `Revision-${revision}-Signature-${number}`;
    if (!taken.has(id)) return id;
  }
}
