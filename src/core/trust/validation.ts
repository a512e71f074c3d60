import type { Certificate } from '../x509/certificate.ts';
import type { Remote } from './network/remote.ts';
import type { PinnedRoot } from './store/pinned-roots.ts';
import type { Pool } from './pool.ts';
import type { Crl } from './revocation/crl.ts';
import type { OcspResponse } from './revocation/ocsp-response.ts';

/** What a batch has to work with. */
export interface Material {
  at: Date;
  /** The real time when the batch began, or when the evidence that is being repeated was gathered. */
  clock: Date;
  checksRevocation: boolean;
  pins: readonly PinnedRoot[];
  /** The fingerprints of all anchors, pinned or not. */
  anchors: ReadonlySet<string>;
  pool: Pool;
  crls: readonly Crl[];
  ocspResponses: readonly OcspResponse[];
  /** Those of the CRLs and OCSP answers that may have been picked for being from before a revocation. */
  secondHand: ReadonlySet<Buffer>;
  remote: Remote;
}

/** The judging of one certificate. Its pool also holds the certificates that came with it. */
export interface Validation extends Material {
  /** Candidate issuers that may still be tried. A stranger chooses most of them. */
  stepsLeft: number;
  used: Record<'certificates' | 'crls' | 'ocspResponses', Set<Buffer>>;
}

export function pinOf(certificate: Certificate | undefined, { pins }: Material): PinnedRoot | undefined {
  return pins.find(({ sha256 }) => sha256 === certificate?.sha256);
}
