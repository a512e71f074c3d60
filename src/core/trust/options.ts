import type { HomeOptions } from '../base/home.ts';

/**
 * All that one validation relied on, in DER.
 *
 * @example
 * let evidence: Evidence | undefined;
 * const first = await verify(file, { onEvidence: (all) => (evidence = all) });
 * const again = await verify(file, { evidence });
 */
export interface Evidence {
  /** The time of validation. */
  at: Date;
  /** The clock's time then. */
  gatheredAt: Date;
  certificates: Uint8Array[];
  crls: Uint8Array[];
  ocspResponses: Uint8Array[];
}

/**
 * Whom to trust, where revocation data comes from, and the time to judge at.
 *
 * @example
 * await verify(file, { anchors: ['root.pem'], crls: ['ca.crl'], offline: true });
 */
export interface TrustOptions extends HomeOptions {
  /** Files or folders whose certificates are trusted as roots, besides the pinned and the stored ones. */
  anchors?: readonly string[];
  /** False leaves out the roots that the user added to the store. */
  addedRoots?: boolean;
  /** Files or folders of certificates that may help to build a path. They are not trusted for being here. */
  certificates?: readonly string[];
  /** Files or folders of CRLs. */
  crls?: readonly string[];
  /** Files of one OCSP response each, or folders of them. */
  ocspResponses?: readonly string[];
  /** The time at which certificates are judged. Default: now. */
  at?: Date;
  /** Make no connection. */
  offline?: boolean;
  /** False leaves revocation unchecked, with a warning. */
  revocation?: boolean;
  /** A certificate must have one of these approvals. */
  require?: readonly ('eca' | 'dod')[];
  /** Repeats a validation from this alone: at its time, with no network, no cache and no imported lists. Anchors never come from it, unless pinned. */
  evidence?: Evidence;
  /** Called as each certificate is judged, with all the evidence for its file so far. The last call for a file has everything. */
  onEvidence?: (evidence: Evidence) => void;
  signal?: AbortSignal;
}

/** Each call passes on what the earlier ones had too, so that a caller who keeps only the last loses nothing. */
export function accumulating(at: Date, onEvidence: (all: Evidence) => void): (more: Evidence) => void {
  let all: Evidence | undefined;
  return (more) => {
    const union = (kind: 'certificates' | 'crls' | 'ocspResponses'): Uint8Array[] => [
      ...new Set([...(all?.[kind] ?? []), ...more[kind]]),
    ];
    all = {
      at,
      gatheredAt: more.gatheredAt,
      certificates: union('certificates'),
      crls: union('crls'),
      ocspResponses: union('ocspResponses'),
    };
    onEvidence(all);
  };
}
