/**
 * What a format asks of a signer's certificate, beyond RFC 5280. Breaking a rule makes the file `invalid`. Where a
 * format has no such rule, the same fact makes it `indeterminate`, since nothing is known to be wrong with it.
 */
export interface SignerRules {
  /** The certificate must be a person's, and meant for signing documents. Says how to get such a one. */
  personalSigningKey?: { advice: string };
  /** No link of the chain may rest on MD5 or on an issuer's key that can be broken. */
  soundChain?: true;
  /** What asks for an ECA or DoD certificate, in words. Another certificate earns a warning, and no worse. */
  approvalAskedBy?: string;
}
