/** The reason code certificateHold (RFC 5280 section 5.3.1). */
export const ON_HOLD = 6;

/** What a CRL entry or an OCSP answer says of a revoked certificate. */
export interface Revocation {
  date: Date;
  reason: number;
  /** When the key is thought to have been compromised, where that is earlier. */
  invalidSince?: Date;
}
