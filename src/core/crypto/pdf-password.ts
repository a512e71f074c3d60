import { PDFDocument } from '@cantoo/pdf-lib';
import { mayFallBack } from './provider.ts';

/**
 * Whether the empty password opens a PDF with this trailer, which is PDF text with /Encrypt and /ID. pdf-lib tries it
 * with MD5, RC4 and AES of its own, so where the policy rules that out, the answer is no.
 */
export async function opensWithoutPassword(trailer: string): Promise<boolean> {
  if (!mayFallBack()) return false;
  const stub = `%PDF-1.7\n1 0 obj\n<< /Type /Catalog >>\nendobj\ntrailer\n${trailer}\n`;
  return PDFDocument.load(Buffer.from(stub, 'latin1'), { password: '', updateMetadata: false }).then(
    () => true,
    () => false,
  );
}
