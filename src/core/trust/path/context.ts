import type { Remote } from '../network/remote.ts';
import type { PinnedRoot } from '../store/pinned-roots.ts';
import type { Pool } from './pool.ts';

/** What the paths of one certificate are built from. */
export interface PathContext {
  /** The time of validation. */
  at: Date;
  pins: readonly PinnedRoot[];
  /** The fingerprints of the certificates that are trusted as they stand: the user's, and one for each pin. */
  anchors: ReadonlySet<string>;
  /** Also holds the certificates that came with the one that is judged. */
  pool: Pool;
  remote: Remote;
  /** Candidate issuers that may still be tried. A stranger chooses most of them. */
  stepsLeft: number;
}
