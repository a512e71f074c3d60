import * as asn1js from 'asn1js';
import { type Asn1Node, childrenOf, childTagged, contentOf, oidOf, unsignedOf } from '../asn1/asn1.ts';
import type { Certificate } from './certificate.ts';
import { type DistributionPoint, readDistributionPoints } from './distribution-point.ts';
import { EXTENSION } from './extensions.ts';
import { type GeneralName, readGeneralName, readGeneralNames, webAddresses } from './general-name.ts';

const OCSP = '1.3.6.1.5.5.7.48.1';
const CA_ISSUERS = '1.3.6.1.5.5.7.48.2';

/** The extensions that building and validating a path read. A limit that is not set is Infinity. */
export interface PathFields {
  subjectKeyId: Buffer | undefined;
  authorityKeyId: Buffer | undefined;
  pathLength: number;
  alternativeNames: GeneralName[];
  permitted: GeneralName[];
  excluded: GeneralName[];
  policies: string[];
  mappings: (readonly [issuerPolicy: string, subjectPolicy: string])[];
  requireExplicitPolicy: number;
  inhibitPolicyMapping: number;
  inhibitAnyPolicy: number;
  distributionPoints: DistributionPoint[];
  deltaPoints: DistributionPoint[];
  issuerUrls: string[];
  ocspUrls: string[];
}

const decoded = new WeakMap<Certificate, PathFields | undefined>();

/** Undefined where one of them is malformed. */
export function pathFields(certificate: Certificate): PathFields | undefined {
  if (!decoded.has(certificate)) {
    try {
      decoded.set(certificate, decode(certificate));
    } catch {
      decoded.set(certificate, undefined);
    }
  }
  return decoded.get(certificate);
}

function decode({ extensions, issuer }: Certificate): PathFields {
  const list = <T>(oid: string, item: (node: Asn1Node) => T): T[] =>
    extensions.read(oid, (node) => childrenOf(node).map(item)) ?? [];
  const field = (oid: string, tag: number): Asn1Node | undefined =>
    extensions.read(oid, (node) => childTagged(node, tag));
  const points = (oid: string): DistributionPoint[] =>
    extensions.read(oid, (node) => readDistributionPoints(node, issuer)) ?? [];
  const access = list(EXTENSION.authorityInfoAccess, childrenOf);
  const urls = (method: string): string[] =>
    webAddresses(access.filter(([type]) => oidOf(type) === method).map(([, name]) => readGeneralName(name)));
  const authorityKeyId = field(EXTENSION.authorityKeyId, 0);
  return {
    subjectKeyId: extensions.read(EXTENSION.subjectKeyId, contentOf),
    authorityKeyId: authorityKeyId && contentOf(authorityKeyId),
    pathLength: limit(
      list(EXTENSION.basicConstraints, (node) => node).find((node) => node instanceof asn1js.Integer),
    ),
    alternativeNames: extensions.read(EXTENSION.subjectAltName, readGeneralNames) ?? [],
    permitted: subtrees(field(EXTENSION.nameConstraints, 0)),
    excluded: subtrees(field(EXTENSION.nameConstraints, 1)),
    policies: list(EXTENSION.policies, (policy) => oidOf(childrenOf(policy)[0])),
    mappings: list(EXTENSION.policyMappings, childrenOf).map(([from, to]) => [oidOf(from), oidOf(to)]),
    requireExplicitPolicy: limit(field(EXTENSION.policyConstraints, 0)),
    inhibitPolicyMapping: limit(field(EXTENSION.policyConstraints, 1)),
    inhibitAnyPolicy: limit(extensions.read(EXTENSION.inhibitAnyPolicy, (node) => node)),
    distributionPoints: points(EXTENSION.distributionPoints),
    deltaPoints: points(EXTENSION.freshestCrl),
    issuerUrls: urls(CA_ISSUERS),
    ocspUrls: urls(OCSP),
  };
}

function limit(node: Asn1Node | undefined): number {
  if (!node) return Infinity;
  if (contentOf(node).readInt8(0) < 0) throw new Error('a limit is negative');
  return Number(unsignedOf(node));
}

function subtrees(node: Asn1Node | undefined): GeneralName[] {
  return (node ? childrenOf(node) : []).map((subtree) => {
    const [base, ...distances] = childrenOf(subtree);
    // RFC 5280 section 4.2.1.10 allows no distance but a minimum of zero.
    if (distances.some((distance) => distance.idBlock.tagNumber !== 0 || unsignedOf(distance) !== 0n))
      throw new Error('a subtree has a distance');
    return readGeneralName(base);
  });
}
