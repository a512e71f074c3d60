import type { PathContext } from '../path/context.ts';
import type { Crl } from './crl.ts';
import type { ImportedData } from './imported.ts';
import type { OcspResponse } from './ocsp-response.ts';

/** The validation of one certificate: its paths, and the revocation data for them. */
export interface Validation extends PathContext {
  /** The real time when the batch began, or when the evidence that is being repeated was gathered. */
  clock: Date;
  checksRevocation: boolean;
  crls: readonly Crl[];
  ocspResponses: readonly OcspResponse[];
  imported: ImportedData;
  /** Those of the CRLs and OCSP answers that may have been picked for being from before a revocation. */
  secondHand: ReadonlySet<Buffer>;
  used: Record<'certificates' | 'crls' | 'ocspResponses', Set<Buffer>>;
}
