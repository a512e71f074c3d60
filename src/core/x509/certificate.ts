import { fingerprintOf } from '../crypto/hashes.ts';
import {
  childrenOf,
  contentOf,
  encodingOf,
  oidOf,
  parseAsn1,
  required,
  setBits,
  signedOf,
  tagOf,
  timeOf,
} from '../asn1/asn1.ts';
import { EXTENSION, Extensions } from './extensions.ts';
import { describeName } from './name-text.ts';
import { COMMON_NAME, type Name, nameKey, readName, valuesOf } from './name.ts';
import { type PublicKey, readPublicKey } from './public-key.ts';
import { checkCertificateShape, isTrue, shaped } from './shape.ts';
import { readSigned, type Signed } from './signature.ts';
import type { CertificateSummary } from './summary.ts';

const KEY_USAGES = [
  'digitalSignature',
  'nonRepudiation',
  'keyEncipherment',
  'dataEncipherment',
  'keyAgreement',
  'keyCertSign',
  'cRLSign',
] as const;
export type KeyUsage = (typeof KEY_USAGES)[number];

/** Some of the parsing is quadratic. A real certificate has about 2 KiB. */
const MAX_CERTIFICATE_BYTES = 64 << 10;
const MAX_REMEMBERED = 1000;
const recent = new Map<string, Certificate>();

/** An X.509 certificate, with the fields that Sealbench asks about already decoded. */
export class Certificate {
  readonly der: Buffer;
  readonly sha256: string;
  readonly signed: Signed;
  /** As encoded, for OCSP, CRLs and signatures. */
  readonly serialBytes: Buffer;
  readonly issuerBytes: Buffer;
  readonly subjectBytes: Buffer;
  readonly extensions: Extensions;
  readonly serial: bigint;
  readonly subject: Name;
  readonly issuer: Name;
  readonly subjectKey: string;
  readonly issuerKey: string;
  readonly notBefore: Date;
  readonly notAfter: Date;
  readonly key: PublicKey;
  readonly isAuthority: boolean;
  /** Undefined where the certificate sets no limit. */
  readonly keyUsages: readonly KeyUsage[] | undefined;
  readonly purposes: readonly string[] | undefined;
  #summary: CertificateSummary | undefined;

  /** Throws on anything but one whole certificate. A batch meets the same few, so they are remembered. */
  static parse(der: Uint8Array): Certificate {
    const sha256 = fingerprintOf(der);
    let certificate = recent.get(sha256);
    if (!certificate) {
      certificate = new Certificate(Buffer.from(der), sha256);
      if (recent.size >= MAX_REMEMBERED) recent.clear();
      recent.set(sha256, certificate);
    }
    return certificate;
  }

  static tryParse(der: Uint8Array): Certificate | undefined {
    try {
      return Certificate.parse(der);
    } catch {
      return undefined;
    }
  }

  /** Passes over what is no certificate. */
  static parseAll(encodings: readonly Uint8Array[]): Certificate[] {
    return encodings.flatMap((der) => Certificate.tryParse(der) ?? []);
  }

  private constructor(der: Buffer, sha256: string) {
    if (der.length > MAX_CERTIFICATE_BYTES) throw new Error('the certificate is too large');
    const root = parseAsn1(der);
    checkCertificateShape(root);
    const fields = childrenOf(childrenOf(root)[0]);
    const [serial, algorithm, issuer, validity, subject, key] = fields.filter(
      (field) => tagOf(field) === undefined,
    );
    this.der = der;
    this.sha256 = sha256;
    this.signed = readSigned(root, algorithm);
    this.serialBytes = contentOf(required(serial));
    this.serial = signedOf(serial);
    this.issuerBytes = encodingOf(required(issuer));
    this.subjectBytes = encodingOf(required(subject));
    this.issuer = readName(issuer);
    this.subject = readName(subject);
    this.issuerKey = nameKey(this.issuer);
    this.subjectKey = nameKey(this.subject);
    this.notBefore = timeOf(childrenOf(validity)[0]);
    this.notAfter = timeOf(childrenOf(validity)[1]);
    this.key = readPublicKey(required(key));

    this.extensions = Extensions.within(fields.find((field) => tagOf(field) === 3));
    this.isAuthority =
      this.extensions.read(EXTENSION.basicConstraints, (node) => isTrue(shaped(node, /^(01 )?(02 )?$/)[0])) ??
      false;
    this.keyUsages = this.extensions.read(EXTENSION.keyUsage, (node) =>
      setBits(contentOf(node)).flatMap((bit) => KEY_USAGES[bit] ?? []),
    );
    this.purposes = this.extensions.read(EXTENSION.extendedKeyUsage, (node) => childrenOf(node).map(oidOf));
  }

  get isSelfIssued(): boolean {
    return this.subjectKey === this.issuerKey;
  }

  get name(): string {
    return displayName(this.subject);
  }

  allows(usage: KeyUsage): boolean {
    return this.keyUsages?.includes(usage) ?? true;
  }

  get maySign(): boolean {
    return this.allows('digitalSignature') || this.allows('nonRepudiation');
  }

  isInDate(at: Date): boolean {
    return this.notBefore <= at && at <= this.notAfter;
  }

  summary(): CertificateSummary {
    this.#summary ??= {
      name: this.name,
      subject: describeName(this.subject),
      issuerName: displayName(this.issuer),
      issuer: describeName(this.issuer),
      serial: this.serial.toString(),
      notBefore: this.notBefore.toISOString(),
      notAfter: this.notAfter.toISOString(),
      sha256: this.sha256,
    };
    return { ...this.#summary };
  }
}

/** The end of a sentence about bytes that `tryParse` refused. */
export function whyUnreadable(der: Uint8Array): string {
  return der.length > MAX_CERTIFICATE_BYTES
    ? `is larger than Sealbench's limit of ${MAX_CERTIFICATE_BYTES >> 10} KiB`
    : 'is not an X.509 certificate';
}

export function displayName(name: Name): string {
  return valuesOf(name, COMMON_NAME).at(-1) ?? describeName(name);
}
