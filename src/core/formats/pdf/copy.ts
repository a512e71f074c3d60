// A signature is appended to a PDF, so its original is not a part of the signed file but the start of it.
import type { InputFile } from '../../files/input-file.ts';
import { changesBetween } from './changes/compare.ts';
import { Unreadable } from './file/unreadable.ts';
import { stepsOf } from './history.ts';
import { openPdf } from './open.ts';

/** An edit can be appended too, so all that lies between the original and the last signature must be harmless. */
export async function isSignedCopyOf(signed: InputFile, original: InputFile): Promise<boolean> {
  if (original.size > signed.size) return false;
  const pdf = await openPdf(signed);
  if (!pdf?.store.bytes.subarray(0, original.size).equals(await original.read(0, original.size)))
    return false;
  if (original.size === signed.size) return true;

  const next = pdf.signatures.find(({ signed }) => signed && signed.document.revision.end > original.size);
  const before = pdf.documentAt(original.size);
  if (!next?.signed || before instanceof Unreadable) return false;
  const later = stepsOf(pdf).filter(({ start, closing }) => closing && start > original.size);
  return (
    changesBetween(before, next.signed.document, next).length === 0 &&
    later.every(({ changes }) => changes.length === 0)
  );
}
