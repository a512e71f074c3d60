import type { HomeOptions } from '../base/home.ts';

/** All that one validation relied on, in DER. */
export interface Evidence {
  /** The time of validation. */
  at: Date;
  /** The clock's time then. */
  gatheredAt: Date;
  certificates: Uint8Array[];
  crls: Uint8Array[];
  ocspResponses: Uint8Array[];
}

export interface TrustOptions extends HomeOptions {
  /** Files whose certificates are trusted as roots, besides the pinned and the stored ones. */
  anchors?: readonly string[];
  /** False leaves out the roots that the user added to the store. */
  addedRoots?: boolean;
  /** Files of certificates that may help to build a path. They are not trusted for being here. */
  certificates?: readonly string[];
  /** Files of CRLs. */
  crls?: readonly string[];
  /** Files of one OCSP response each. */
  ocspResponses?: readonly string[];
  /** The time at which certificates are judged. Default: now. */
  at?: Date;
  /** Make no connection. */
  offline?: boolean;
  /** False leaves revocation unchecked, with a warning. */
  revocation?: boolean;
  /** A certificate must have one of these approvals. */
  require?: readonly ('eca' | 'dod')[];
  /** Repeats a validation from this alone: at its time, with no network and no cache. Anchors never come from it, unless pinned. */
  evidence?: Evidence;
  /** Receives the evidence for each certificate that is judged. */
  onEvidence?: (evidence: Evidence) => void;
  signal?: AbortSignal;
}
