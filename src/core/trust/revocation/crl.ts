import {
  type Asn1Node,
  childTagged,
  contentOf,
  parseAsn1,
  required,
  timeOf,
  unsignedOf,
} from '../../asn1/asn1.ts';
import { fieldsOf } from '../../asn1/der-cursor.ts';
import { TAG, TIME_TAGS } from '../../asn1/tags.ts';
import {
  ALL_REASONS,
  type DistributionPoint,
  readDistributionPoints,
  readPointNames,
  readReasons,
} from '../../x509/distribution-point.ts';
import { EXTENSION, Extensions } from '../../x509/extensions.ts';
import { directoryName, type GeneralName } from '../../x509/general-name.ts';
import { type Name, readName } from '../../x509/name.ts';
import { type Signed, signedFrom } from '../../x509/signature.ts';
import { CrlEntries } from './crl-entries.ts';

const CRL_NUMBER = '2.5.29.20';
const DELTA_INDICATOR = '2.5.29.27';
const ISSUING_POINT = '2.5.29.28';
const UNDERSTOOD = [
  CRL_NUMBER,
  DELTA_INDICATOR,
  ISSUING_POINT,
  EXTENSION.authorityKeyId,
  EXTENSION.issuerAltName,
  EXTENSION.freshestCrl,
];
const EXTENSIONS_TAG = 0xa0;
/** Of all but the entries, which alone are not parsed into a tree. A real list has about 1 KiB. */
export const MAX_CRL_FIELD_BYTES = 8 << 10;

/** Which certificates a list speaks for (RFC 5280 section 5.2.5). */
interface Scope {
  names: GeneralName[];
  onlyUsers: boolean;
  onlyAuthorities: boolean;
  onlyAttributes: boolean;
  reasons: number;
  isIndirect: boolean;
}

export class Crl {
  readonly der: Buffer;
  readonly signed: Signed;
  readonly issuer: GeneralName;
  readonly issuerName: Name;
  readonly thisUpdate: Date;
  readonly nextUpdate: Date | undefined;
  readonly number: bigint | undefined;
  /** Set on a delta CRL. */
  readonly baseNumber: bigint | undefined;
  readonly scope: Scope;
  /** The same for a delta and the lists that it may be applied to. */
  readonly series: string;
  readonly deltaPoints: DistributionPoint[];
  readonly entries: CrlEntries;
  readonly isUnderstood: boolean;

  static tryParse(der: Buffer): Crl | undefined {
    try {
      return new Crl(der);
    } catch {
      return undefined;
    }
  }

  private constructor(der: Buffer) {
    const [body = der, algorithm = der, value = der] = fieldsOf(der);
    const fields = fieldsOf(body);
    const take = (...tags: number[]): Buffer | undefined =>
      tags.includes(fields[0]?.[0] ?? 0) ? fields.shift() : undefined;
    let bytesLeft = MAX_CRL_FIELD_BYTES;
    const parse = (field: Buffer | undefined): Asn1Node | undefined => {
      if ((bytesLeft -= field?.length ?? 0) < 0) throw new Error('its fields are too large');
      return field && parseAsn1(field);
    };

    take(TAG.integer);
    this.der = der;
    this.signed = signedFrom(
      body,
      required(parse(algorithm)),
      contentOf(required(parse(value))),
      required(parse(take(TAG.sequence))),
    );
    const issuer = readName(parse(take(TAG.sequence)));
    this.issuer = directoryName(issuer);
    this.issuerName = issuer;
    this.thisUpdate = timeOf(parse(take(...TIME_TAGS)));
    const nextUpdate = parse(take(...TIME_TAGS));
    this.nextUpdate = nextUpdate && timeOf(nextUpdate);
    this.entries = new CrlEntries(take(TAG.sequence));
    const extensions = Extensions.within(parse(take(EXTENSIONS_TAG)));
    if (fields.length > 0) throw new Error('a field is out of place');

    this.number = extensions.read(CRL_NUMBER, unsignedOf);
    this.baseNumber = extensions.read(DELTA_INDICATOR, unsignedOf);
    this.scope = extensions.read(ISSUING_POINT, (node) => readScope(node, issuer)) ?? WHOLE_SCOPE;
    this.series = [
      this.issuer.text,
      ...[ISSUING_POINT, EXTENSION.authorityKeyId].map((oid) => extensions.bytes(oid)?.toString('hex')),
    ].join();
    this.deltaPoints =
      extensions.read(EXTENSION.freshestCrl, (node) => readDistributionPoints(node, issuer)) ?? [];
    this.isUnderstood =
      extensions.unknownCritical(UNDERSTOOD) === undefined &&
      !this.entries.hasUnknownCritical &&
      (this.scope.isIndirect || !this.entries.namesIssuers);
  }
}

const WHOLE_SCOPE: Scope = {
  names: [],
  onlyUsers: false,
  onlyAuthorities: false,
  onlyAttributes: false,
  reasons: ALL_REASONS,
  isIndirect: false,
};

function readScope(node: Asn1Node, issuer: Name): Scope {
  const flag = (tag: number): boolean => {
    const field = childTagged(node, tag);
    return field !== undefined && contentOf(field)[0] !== 0;
  };
  return {
    names: readPointNames(childTagged(node, 0), issuer),
    onlyUsers: flag(1),
    onlyAuthorities: flag(2),
    reasons: readReasons(childTagged(node, 3)),
    isIndirect: flag(4),
    onlyAttributes: flag(5),
  };
}
