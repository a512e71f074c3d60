import type { Certificate } from '../../x509/certificate.ts';
import type { Remote } from '../network/remote.ts';
import type { PinnedRoot } from '../store/pinned-roots.ts';
import type { Pool } from './pool.ts';

/** What the paths of one certificate are built from. */
export interface PathContext {
  /** The time of validation. */
  at: Date;
  pins: readonly PinnedRoot[];
  /** The fingerprints of all anchors, pinned or not. */
  anchors: ReadonlySet<string>;
  /** Also holds the certificates that came with the one that is judged. */
  pool: Pool;
  remote: Remote;
  /** Candidate issuers that may still be tried. A stranger chooses most of them. */
  stepsLeft: number;
}

export function pinOf(certificate: Certificate | undefined, { pins }: PathContext): PinnedRoot | undefined {
  return pins.find(({ sha256 }) => sha256 === certificate?.sha256);
}
