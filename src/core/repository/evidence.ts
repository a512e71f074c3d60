import { byKind, EVIDENCE_KINDS, type EvidenceHashes } from '../evidence/kinds.ts';
import type { Offered } from '../trust/material.ts';
import type { BlobStore } from './blobs.ts';
import type { Verification, History } from './entry.ts';

export function evidenceOf(verifications: readonly Pick<Verification, 'evidence'>[]): EvidenceHashes {
  const merged: EvidenceHashes = { certificates: [], crls: [], ocspResponses: [] };
  for (const kind of EVIDENCE_KINDS)
    merged[kind] = [...new Set(verifications.flatMap(({ evidence }) => evidence[kind]))];
  return merged;
}

/**
 * The receipt, and the last check to reach each verdict. A check is offered what was known before it, so this
 * loses nothing, and years of checks do not mean years of 30 MB lists to read.
 */
export function decisive({ receipt, checks }: History): Verification[] {
  return [receipt, ...new Map(checks.map((check) => [check.report.verdict, check])).values()];
}

export function loadEvidence(blobs: BlobStore, hashes: EvidenceHashes): Promise<Offered> {
  return byKind((kind) => Promise.all(hashes[kind].map((sha256) => blobs.read(sha256))));
}
