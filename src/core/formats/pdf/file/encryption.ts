// Sealbench decrypts no PDF. It only asks whether one opens without a password, as one that merely forbids printing does.
import { Unreadable } from './unreadable.ts';

export class Encrypted extends Unreadable {
  readonly #trailer: string;

  /** The trailer's /Encrypt and /ID, as PDF text. */
  constructor(encryption: string, id: string) {
    super('it is encrypted');
    this.#trailer = `<< /Encrypt ${encryption} /ID ${id} >>`;
  }

  async needsPassword(): Promise<boolean> {
    const { opensWithoutPassword } = await import('../../../crypto/pdf-password.ts');
    return !(await opensWithoutPassword(this.#trailer));
  }
}
