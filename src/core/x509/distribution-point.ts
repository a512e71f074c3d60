import { type Asn1Node, childrenOf, childTagged, contentOf, required, setBits, tagOf } from '../asn1/asn1.ts';
import { directoryName, type GeneralName, readGeneralNames } from './general-name.ts';
import { type Name, readRelativeName } from './name.ts';

/** One bit for each reason for revocation, from keyCompromise to aACompromise. */
export const ALL_REASONS = 0b1_1111_1110;

export interface DistributionPoint {
  names: GeneralName[];
  reasons: number;
  /** Empty where the certificate's issuer signs the CRL. */
  crlIssuers: GeneralName[];
}

export function readDistributionPoints(list: Asn1Node, issuer: Name): DistributionPoint[] {
  return childrenOf(list).map((point) => {
    const crlIssuer = childTagged(point, 2);
    const crlIssuers = crlIssuer ? readGeneralNames(crlIssuer) : [];
    const base = crlIssuers.find(({ directory }) => directory)?.directory ?? issuer;
    return {
      names: readPointNames(childTagged(point, 0), base),
      reasons: readReasons(childTagged(point, 1)),
      crlIssuers,
    };
  });
}

/** A point is named in full, or relative to the CRL's issuer. */
export function readPointNames(node: Asn1Node | undefined, base: Name): GeneralName[] {
  if (!node) return [];
  const choice = required(childrenOf(node)[0]);
  return tagOf(choice) === 0
    ? readGeneralNames(choice)
    : [directoryName([...base, readRelativeName(choice)])];
}

export function readReasons(node: Asn1Node | undefined): number {
  return node
    ? setBits(contentOf(node)).reduce((mask, bit) => mask | (1 << bit), 0) & ALL_REASONS
    : ALL_REASONS;
}
