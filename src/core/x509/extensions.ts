import { type Asn1Node, childrenOf, contentOf, oidOf, parseAsn1, required } from '../asn1/asn1.ts';
import { isTrue, shaped } from './shape.ts';

export const EXTENSION = {
  subjectKeyId: '2.5.29.14',
  keyUsage: '2.5.29.15',
  subjectAltName: '2.5.29.17',
  issuerAltName: '2.5.29.18',
  basicConstraints: '2.5.29.19',
  nameConstraints: '2.5.29.30',
  distributionPoints: '2.5.29.31',
  policies: '2.5.29.32',
  policyMappings: '2.5.29.33',
  authorityKeyId: '2.5.29.35',
  policyConstraints: '2.5.29.36',
  extendedKeyUsage: '2.5.29.37',
  freshestCrl: '2.5.29.46',
  inhibitAnyPolicy: '2.5.29.54',
  authorityInfoAccess: '1.3.6.1.5.5.7.1.1',
  ocspNoCheck: '1.3.6.1.5.5.7.48.1.5',
} as const;

/** The extensions of a certificate, a CRL or an OCSP answer. */
export class Extensions {
  readonly #byOid = new Map<string, { critical: boolean; value: Buffer }>();

  constructor(list: Asn1Node | undefined) {
    for (const extension of list ? childrenOf(list) : []) {
      const fields = shaped(extension, /^06 (01 )?04 $/);
      const oid = oidOf(fields[0]);
      // Two programs could each believe a different one.
      if (this.#byOid.has(oid)) throw new Error('an extension is repeated');
      this.#byOid.set(oid, { critical: isTrue(fields[1]), value: contentOf(required(fields.at(-1))) });
    }
  }

  /** From a list inside an explicit tag. */
  static within(tagged: Asn1Node | undefined): Extensions {
    return new Extensions(tagged && childrenOf(tagged)[0]);
  }

  bytes(oid: string): Buffer | undefined {
    return this.#byOid.get(oid)?.value;
  }

  read<T>(oid: string, decode: (value: Asn1Node) => T): T | undefined {
    const bytes = this.bytes(oid);
    return bytes && decode(parseAsn1(bytes));
  }

  isCritical(oid: string): boolean {
    return this.#byOid.get(oid)?.critical ?? false;
  }

  /** The first critical extension that is not among those understood. */
  unknownCritical(understood: readonly string[]): string | undefined {
    return [...this.#byOid].find(([oid, { critical }]) => critical && !understood.includes(oid))?.[0];
  }
}
