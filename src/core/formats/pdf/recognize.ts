// What can be told without a parser, so that most files never load one.
import type { InputFile } from '../../files/input-file.ts';

/** Viewers look this far for the header, and as far from the end for the last offset. */
const MARGIN = 1024;
/** A signature's dictionary and a file's trailer are never compressed. */
const SIGNS = ['/ByteRange', '/adbe.pkcs7', '/ETSI.', '/Encrypt'];
const OVERLAP = 16;

/** Viewers allow something before the header, but a text that only quotes one is no PDF. `head` is in Latin-1. */
export async function looksLikePdf(
  source: { size: number; read(position: number, length: number): Promise<Buffer> },
  head: string,
): Promise<boolean> {
  const start = head.search(/%PDF-\d/);
  if (start <= 0) return start === 0;
  return (await source.read(Math.max(source.size - MARGIN, 0), MARGIN)).includes('startxref');
}

/** An archive that stores a PDF is none. */
export async function isPdf(input: InputFile): Promise<boolean> {
  const head = (await input.read(0, MARGIN)).toString('latin1');
  return !head.startsWith('PK') && looksLikePdf(input, head);
}

/** Whether a double click would show it as a PDF, whatever else it is. */
export async function opensAsPdf(input: InputFile): Promise<boolean> {
  return /\.pdf$/i.test(input.path) && (await input.read(0, MARGIN + OVERLAP)).includes('%PDF-');
}

export async function mayBeSigned(input: InputFile): Promise<boolean> {
  if (!(await isPdf(input))) return false;
  let last: Buffer = Buffer.alloc(0);
  for await (const chunk of input.chunks()) {
    const seam = Buffer.concat([last.subarray(-OVERLAP), chunk.subarray(0, OVERLAP)]);
    if (SIGNS.some((sign) => chunk.includes(sign) || seam.includes(sign))) return true;
    last = chunk;
  }
  return false;
}
