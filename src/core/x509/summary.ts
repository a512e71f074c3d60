/**
 * What a person needs to tell one certificate from another.
 *
 * @example
 * for (const { name, issuerName } of report.signatures) console.log(`${name}, issued by ${issuerName}`);
 */
export interface CertificateSummary {
  /** The subject's common name, for people to read. */
  name: string;
  /** RFC 4514. */
  subject: string;
  /** The issuer's common name. */
  issuerName: string;
  /** RFC 4514. */
  issuer: string;
  /** Decimal. */
  serial: string;
  /** ISO 8601, UTC. */
  notBefore: string;
  notAfter: string;
  /** The certificate's SHA-256 fingerprint in lower-case hexadecimal. */
  sha256: string;
}
