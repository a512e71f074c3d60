// Sealbench decrypts no PDF. It only asks whether one opens without a password, as one that merely forbids printing does.
import { PDFDocument } from '@cantoo/pdf-lib';
import { mayFallBack } from '../../../crypto/provider.ts';
import { Unreadable } from './unreadable.ts';

export class Encrypted extends Unreadable {
  readonly #trailer: string;

  /** The trailer's /Encrypt and /ID, as PDF text. */
  constructor(encryption: string, id: string) {
    super('it is encrypted');
    this.#trailer = `<< /Encrypt ${encryption} /ID ${id} >>`;
  }

  /** pdf-lib is given the trailer alone. It tries the empty password with ciphers of its own, which a policy may rule out. */
  async needsPassword(): Promise<boolean> {
    if (!mayFallBack()) return true;
    const stub = Buffer.from(
      `%PDF-1.7\n1 0 obj\n<< /Type /Catalog >>\nendobj\ntrailer\n${this.#trailer}\n`,
      'latin1',
    );
    return PDFDocument.load(stub, { password: '', updateMetadata: false }).then(
      () => false,
      () => true,
    );
  }
}
