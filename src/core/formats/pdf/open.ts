// Reads a PDF once, for all that is asked of it while it is open.
import type { InputFile } from '../../files/input-file.ts';
import { documentOf, type PdfDocument } from './file/document.ts';
import { Encrypted } from './file/encryption.ts';
import { endingBefore, Revision } from './file/revision.ts';
import { Store } from './file/store.ts';
import { orUnreadable, Unreadable } from './file/unreadable.ts';
import { findSignatures, type PdfSignature } from './signatures.ts';

export const MAX_PDF_BYTES = 256 << 20;

export interface OpenedPdf {
  store: Store;
  /** The document that the whole file makes. */
  latest: PdfDocument | Unreadable;
  /** The document as it stood when the file had this length. */
  documentAt: (end: number) => PdfDocument | Unreadable;
  /** With document timestamps, in the order of signing. */
  signatures: PdfSignature[];
}

const opened = new WeakMap<InputFile, Promise<OpenedPdf>>();

/** Undefined for a file past the limit. */
export async function openPdf(input: InputFile): Promise<OpenedPdf | undefined> {
  if (input.size > MAX_PDF_BYTES) return undefined;
  const pdf = opened.get(input) ?? input.read(0, input.size).then(read);
  opened.set(input, pdf);
  return pdf;
}

function read(bytes: Buffer): OpenedPdf {
  const store = new Store(bytes);
  const documents = new Map<number, PdfDocument | Unreadable>();
  const documentAt = (end: number): PdfDocument | Unreadable => {
    const document = documents.get(end) ?? orUnreadable(() => documentOf(new Revision(store, end)));
    documents.set(end, document);
    return document;
  };
  const latest = documentAt(bytes.length);
  const signatures = orUnreadable(() => findSignatures(store, documentAt));
  if (signatures instanceof Unreadable) return { store, latest: signatures, signatures: [], documentAt };
  // What is left of a signed file may read as the revision before its signature.
  const isCut =
    signatures.length === 0 &&
    !(latest instanceof Unreadable) &&
    store.text.includes('/ByteRange', endingBefore(store, bytes.length)?.end);
  return { store, latest: isCut ? new Unreadable('it is cut short') : latest, signatures, documentAt };
}

/** Also where it may be, and that cannot be told. Empty fields and Adobe's usage rights are no signatures. */
export async function isSigned(input: InputFile): Promise<boolean> {
  const pdf = await openPdf(input);
  if (!pdf || pdf.signatures.length > 0) return true;
  const { latest, store } = pdf;
  if (latest instanceof Unreadable && store.text.includes('/ByteRange')) return true;
  return latest instanceof Encrypted && latest.needsPassword();
}
