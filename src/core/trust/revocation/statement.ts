import { createHash } from '../../crypto/hashes.ts';
import type { Certificate } from '../../x509/certificate.ts';
import type { PublicKey } from '../../x509/public-key.ts';
import { checkSigned, isBrokenKey, isWeakKey, type Signed } from '../../x509/signature.ts';
import type { Link } from '../path/validate.ts';
import type { Validation } from './context.ts';
import type { Revocation } from './revocation.ts';

/** For clocks that disagree. */
export const CLOCK_SKEW = 5 * 60 * 1000;

/** Whoever had the right to sign a CRL or an OCSP answer, and is not known to be revoked. */
export interface StatusSigner {
  link: Link;
  /**
   * False where it is out of date at the time of validation, or its own status is not known. Its word that a
   * certificate is good then counts no more. Its word that one is revoked does not lapse.
   */
  isCurrent: boolean;
}

/** One certificate of a sound path, whose status is asked. */
export interface StatusQuery {
  certificate: Certificate;
  issuer: Link;
  validation: Validation;
  /** A separate CRL signer if it has a sound path to the same root. */
  validateCrlSigner(signer: Certificate): Promise<StatusSigner | undefined>;
  /** Collects why sources were of no use. */
  obstacles: Set<string>;
}

/** What one authentic CRL, CRL with its delta, or OCSP answer says of the certificate. */
export interface Statement {
  thisUpdate: Date;
  /** Orders the lists of one issuer that bear the same time. */
  number: bigint;
  isFresh: boolean;
  /** The reasons for revocation that it would show. */
  reasons: number;
  revocation: Revocation | undefined;
  /** From a list that has deltas, but without one. */
  lacksDelta: boolean;
  isWeak: boolean;
  evidence: Partial<Record<keyof Validation['used'], Buffer[]>>;
}

/** Whether a statement's silence about a certificate shows that it was unrevoked at the time of validation. */
export function speaksFor(
  { certificate, validation }: StatusQuery,
  thisUpdate: Date,
  nextUpdate: Date | undefined,
  defaultLife: number,
): boolean {
  const [at, from] = [validation.at.getTime(), thisUpdate.getTime()];
  if (from <= at + CLOCK_SKEW) return at <= (nextUpdate?.getTime() ?? from + defaultLife) + CLOCK_SKEW;
  // A later statement serves too, unless the certificate had expired by then and may have been dropped from it.
  return from <= Date.now() + CLOCK_SKEW && thisUpdate <= certificate.notAfter;
}

/** All that still counts of a statement whose signer has lapsed. It covers no reason, so it can never show "good". */
export function revocationIn(statement: Statement): Statement | undefined {
  return statement.revocation && { ...statement, reasons: 0 };
}

export function isSignedBy(signed: Signed, key: PublicKey): boolean {
  return checkSigned(signed, key) === 'good' && !isBrokenKey(key);
}

/** The issuer's own key and certificate are judged with the path, so only a delegate's count here. */
export function isWeaklySigned(signed: Signed, signer: Link, { issuer }: StatusQuery): boolean {
  const isWeakDelegate =
    signer !== issuer && (isWeakKey(signer.key) || signer.certificate.signed.scheme?.hash === 'sha1');
  return signed.scheme?.hash === 'sha1' || isWeakDelegate;
}

/** The issuer's name and key as a CertID holds them. */
export function issuerHashes(
  { certificate, issuer }: StatusQuery,
  hash: string,
): [name: Buffer, key: Buffer] {
  return [
    createHash(hash).update(certificate.issuerBytes).digest(),
    createHash(hash).update(issuer.key.bits).digest(),
  ];
}
