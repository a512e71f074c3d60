// What can be told without a parser, so that most files never load one.
import type { InputFile } from '../../files/input-file.ts';

/** Viewers look this far for the header, and as far from the end for the last offset. */
const MARGIN = 1024;
/** A signature's dictionary and a file's trailer are never compressed. */
const SIGNS = ['/ByteRange', '/adbe.pkcs7', '/ETSI.', '/Encrypt'];
const OVERLAP = 16;

/** A text that quotes the header is no PDF, nor is an archive that stores one. */
export async function isPdf(input: InputFile): Promise<boolean> {
  const head = (await input.read(0, MARGIN)).toString('latin1');
  const start = head.search(/%PDF-\d/);
  if (start <= 0) return start === 0;
  const tail = await input.read(Math.max(input.size - MARGIN, 0), MARGIN);
  return !head.startsWith('PK') && tail.includes('startxref');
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
