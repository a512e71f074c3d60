// The three kinds of thing that a validation relies on.
export const EVIDENCE_KINDS = ['certificates', 'crls', 'ocspResponses'] as const;
export type EvidenceKind = (typeof EVIDENCE_KINDS)[number];
/** Evidence that is kept elsewhere, named by its SHA-256. */
export type EvidenceHashes = Record<EvidenceKind, string[]>;

/** A value for each kind of evidence, made in turn. */
export async function byKind<T>(make: (kind: EvidenceKind) => Promise<T>): Promise<Record<EvidenceKind, T>> {
  return {
    certificates: await make('certificates'),
    crls: await make('crls'),
    ocspResponses: await make('ocspResponses'),
  };
}
