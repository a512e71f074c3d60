import { parseAsn1 } from '../../asn1/asn1.ts';
import { Certificate } from '../../x509/certificate.ts';
import { fieldsOf } from '../../asn1/der-cursor.ts';
import { nameKey, readName } from '../../x509/name.ts';

const VERSION_TAG = 0xa0;
const MAX_NAME_LENGTH = 16 << 10;

interface Held {
  der: Buffer;
  /** Once it was asked for. Empty if it cannot be read. */
  parsed?: Certificate[];
}

/** Certificates by their subject. Each is parsed once, and only when asked for: a DoD bundle holds over a hundred. */
export class Pool {
  readonly #parent: Pool | undefined;
  readonly #bySubject = new Map<string, Held[]>();

  /** A pool also offers, and first, what its parent holds. */
  constructor(parent?: Pool) {
    this.#parent = parent;
  }

  /** True if the certificate was new. What is no certificate is passed over. */
  add(der: Buffer, subjectKey = subjectKeyOf(der)): boolean {
    if (subjectKey === undefined || this.#held(subjectKey).some((held) => held.der.equals(der))) return false;
    this.#bySubject.set(subjectKey, [...(this.#bySubject.get(subjectKey) ?? []), { der }]);
    return true;
  }

  named(subjectKey: string): Certificate[] {
    return this.#held(subjectKey).flatMap(parseOnce);
  }

  all(): Certificate[] {
    return [...(this.#parent?.all() ?? []), ...[...this.#bySubject.values()].flat().flatMap(parseOnce)];
  }

  #held(subjectKey: string): Held[] {
    return [
      ...(this.#parent ? this.#parent.#held(subjectKey) : []),
      ...(this.#bySubject.get(subjectKey) ?? []),
    ];
  }
}

function parseOnce(held: Held): Certificate[] {
  return (held.parsed ??= Certificate.parseAll([held.der]));
}

function subjectKeyOf(der: Buffer): string | undefined {
  try {
    const subject = fieldsOf(fieldsOf(der)[0]).filter(([tag]) => tag !== VERSION_TAG)[4];
    return subject && subject.length <= MAX_NAME_LENGTH ? nameKey(readName(parseAsn1(subject))) : undefined;
  } catch {
    return undefined;
  }
}
