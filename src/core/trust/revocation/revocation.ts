/** The reason code certificateHold (RFC 5280 section 5.3.1). */
export const ON_HOLD = 6;

/** For a list that names no next update. */
export const CRL_LIFE = 24 * 60 * 60 * 1000;
/** For an answer that names none, which means that a newer one can be had at any time. */
export const OCSP_LIFE = 10 * 60 * 1000;

/** What a CRL entry or an OCSP answer says of a revoked certificate. */
export interface Revocation {
  date: Date;
  reason: number;
  /** When the key is thought to have been compromised, where that is earlier. */
  invalidSince?: Date;
}
