// The sandboxed frame draws a PDF and reports what pdf.js finds in it. pdf.js drops the actions that it does
// not support, so those are looked for here, by their names.
import { constants, inflateSync } from 'node:zlib';
import { looksLikePdf } from '../../core/formats/pdf/recognize.ts';
import type { Concern } from '../outline.ts';
import { inMegabytes, LIMITS } from '../common/limits.ts';
import { type Candidate, readAs, type Reading } from '../common/reading.ts';
import { Refusal, TOO_LARGE_TO_UNPACK } from '../common/refusal.ts';

const MAX_OBJECT_STREAM_BYTES = 8 << 20;

const SIGNS: [Concern, RegExp][] = [
  ['scripts', /\/(?:JavaScript|Launch)[\s/<>[(]/],
  ['attachments', /\/EmbeddedFile[\s/<>]/],
  ['embedded-objects', /\/Subtype\s*\/(?:RichMedia|Movie|Sound|3D)[\s/<>]/],
  ['external-links', /\/(?:GoToR|SubmitForm|ImportData)[\s/<>]/],
];

export async function readPdf({ source, head, isWhole }: Candidate): Promise<Reading | undefined> {
  if (!(await looksLikePdf(source, head))) return undefined;
  return readAs('pdf', 'PDF document', async () => {
    if (!isWhole) throw new Refusal(TOO_LARGE_TO_UNPACK);
    if (source.size > LIMITS.documentBytes)
      throw new Refusal(`PDF documents are shown up to ${inMegabytes(LIMITS.documentBytes)}.`);
    const concerns = new Set<Concern>();
    let partial: string | undefined;
    for (const objects of objectTexts(await source.read(0, source.size))) {
      const text = objects.replace(/#([4-7][\da-f])/gi, (_, hex: string) =>
        String.fromCharCode(parseInt(hex, 16)),
      );
      for (const [concern, sign] of SIGNS) if (sign.test(text)) concerns.add(concern);
      if (hasHugeImage(text)) partial = `Images of over ${LIMITS.imagePixels / 1e6} megapixels are left out.`;
    }
    return {
      outline: { views: [{ kind: 'pdf' }], concerns: [...concerns], partial },
      unseenText: async () =>
        (await import('../unseen-text/pdf/index.ts')).unseenTextOfPdf(await source.read(0, source.size)),
    };
  });
}

function hasHugeImage(text: string): boolean {
  for (const [, one, other] of text.matchAll(
    /\/(?:Width|Height)\s(\d{1,10})\b[^]{0,300}?\/(?:Width|Height)\s(\d{1,10})/g,
  ))
    if (Number(one) * Number(other) > LIMITS.imagePixels) return true;
  return false;
}

/** The file itself, then each compressed stream of objects. */
function* objectTexts(bytes: Buffer): Generator<string> {
  const text = bytes.toString('latin1');
  yield text;
  let allowance: number = LIMITS.documentBytes;
  for (const found of text.matchAll(/\/ObjStm\b[^]{0,512}?stream\r?\n/g)) {
    if (allowance <= 0) return;
    const objects = tryInflate(bytes.subarray(found.index + found[0].length));
    allowance -= objects?.length ?? MAX_OBJECT_STREAM_BYTES;
    if (objects) yield objects.toString('latin1');
  }
}

function tryInflate(bytes: Buffer): Buffer | undefined {
  try {
    return inflateSync(bytes, {
      maxOutputLength: MAX_OBJECT_STREAM_BYTES,
      finishFlush: constants.Z_SYNC_FLUSH,
    });
  } catch {
    return undefined;
  }
}
