import path from 'node:path';
import type { InputFile } from '../../files/input-file.ts';
import { type Finding, finding } from '../../report/findings.ts';
import { contentOf, Measure, shortened } from '../common/documents.ts';
import { Fault, orFault, overLimit, unreadable } from '../common/fault.ts';
import { CertificateReader, isSound, MAX_SIGNATURES, nameSignatures } from '../common/signatures.ts';
import type { Inspection, InspectOptions } from '../format.ts';
import {
  type Chunk,
  covers,
  isSignatureChunk,
  type Layout,
  type Pair,
  pairsOf,
  readLayout,
  spansOf,
} from './layout.ts';
import { readChunk } from './payload.ts';
import { type Seal, sealsOf, UNSIGNED_COMMENT } from './seal.ts';

const MAX_BYTES = 1 << 20;

const UNKNOWN_ENCLOSED = finding(
  'dsig-unknown-enclosed',
  'An earlier signature is of a kind that Sealbench cannot read (dSIG 7.1.4). A later one covers it and the image. Check it with the program that made it.',
);

const NAME_NOT_SIGNED = finding(
  'name-not-signed',
  "An image's signature does not cover the name of its file.",
);

interface Signatures {
  /** Those of the innermost pair first. */
  seals: (Seal & { pair: Pair })[];
  /** The dSIG chunks as they were parsed, so that an outer signature is checked over those very bytes. */
  chunks: Map<Chunk, Buffer>;
  findings: Finding[];
}

export async function inspect(input: InputFile, options: InspectOptions): Promise<Inspection> {
  const layout = await orFault(() => readLayout(input));
  if (layout instanceof Fault) return unreadable(layout);
  const read = await orFault(() => readSignatures(input, layout));
  const signatures: Signatures =
    read instanceof Fault ? { seals: [], chunks: new Map(), findings: [read.finding] } : read;
  const { seals } = signatures;

  const image = await passImage(input, layout, signatures, options);
  const details = seals.flatMap((seal, place) => seal.comments(place));
  const findings = [...signatures.findings, ...seals.flatMap((seal) => seal.finish())];
  if (details.some(({ signedBy }) => signedBy.length === 0)) findings.push(UNSIGNED_COMMENT);
  const intact = seals.length > 0 && isSound(findings);
  if (intact) findings.push(NAME_NOT_SIGNED);
  const documents = [
    {
      label: `${layout.kind.name} image`,
      ...image.summary(originalName(input.path)),
      signedBy: [...seals.keys()],
    },
  ];
  return {
    intact,
    content: contentOf(documents[options.document === 'all' ? 0 : (options.document ?? 0)]),
    documents,
    details: shortened(details),
    signatures: seals.map(({ found, pair }) => {
      const enclosed = [...seals.keys()].slice(
        0,
        seals.findIndex((seal) => seal.pair === pair),
      );
      return {
        ...found,
        role: `Signs the image${enclosed.length > 0 ? ` and ${nameSignatures(enclosed)}` : ''}`,
      };
    }),
    findings,
  };
}

async function readSignatures(input: InputFile, layout: Layout): Promise<Signatures> {
  const result: Signatures = { seals: [], chunks: new Map(), findings: [] };
  const certificates = new CertificateReader();
  const pairs = pairsOf(layout);
  if (layout.signatures.reduce((sum, { start, end }) => sum + end - start, 0) > MAX_BYTES)
    throw overLimit(MAX_BYTES, 'bytes of dSIG chunks');
  for (const pair of pairs) {
    const [opening, closing] = [await readChunk(input, pair.opening), await readChunk(input, pair.closing)];
    result.chunks.set(pair.opening, opening).set(pair.closing, closing);
    const seals = sealsOf(opening, closing, certificates);
    // Nothing covers the outermost pair, so it could smuggle in anything.
    if (!seals && pair === pairs.at(-1))
      throw new Fault(
        'dsig-unknown',
        'A dSIG chunk holds something other than exactly one CMS signature, so nothing was checked (dSIG 7.2.2)',
      );
    if (!seals) result.findings.push(UNKNOWN_ENCLOSED);
    for (const seal of seals ?? [])
      if (result.seals.push({ ...seal, pair }) > MAX_SIGNATURES)
        throw overLimit(MAX_SIGNATURES, 'signatures');
  }
  return result;
}

/** One pass feeds every digest, and gives the image without its signatures. */
async function passImage(
  input: InputFile,
  layout: Layout,
  { seals, chunks }: Signatures,
  { advance, onContent, document = 0 }: InspectOptions,
): Promise<Measure> {
  const image = new Measure();
  const show = async (bytes: Buffer): Promise<void> => {
    image.add(bytes);
    if (document === 0 || document === 'all') await onContent?.(bytes);
  };
  await show(Buffer.from(layout.kind.magic));
  for (const span of spansOf(layout)) {
    const covering = seals.filter(({ pair }) => covers(pair, span, layout));
    if (isSignatureChunk(span)) {
      for (const seal of covering) seal.update(chunks.get(span) as Buffer);
      continue;
    }
    let done = span.start;
    for await (const bytes of input.chunks(span.start, span.end)) {
      for (const seal of covering) seal.update(bytes);
      await show(bytes);
      advance((done += bytes.length), input.size);
    }
  }
  return image;
}

/** An image stores no name. This one differs from the signed file's, so that it can be saved beside it. */
function originalName(file: string): string {
  const { name, ext } = path.parse(file);
  return (/.\.signed$/.test(name) ? name.slice(0, -'.signed'.length) : `${name}.original`) + ext;
}
