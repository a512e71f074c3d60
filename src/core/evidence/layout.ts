// The entries of an evidence bundle, which is a ZIP file, and their limits.
import { quote } from '../base/text.ts';
import type { EvidenceKind } from './kinds.ts';

export const BUNDLE_FORMAT = 'sealbench-evidence';
export const BUNDLE_VERSION = 1;

export const MAX_ENTRIES = 500;
export const MAX_TIMESTAMPS = 4;
const MAX_EVIDENCE_BYTES = 256 << 20;
/** Of every entry but the signed file and the CRLs. These are parsed whole, at many times their size in memory. */
const MAX_PARSED_ENTRY_BYTES = 1 << 20;
/** Of the certificates and OCSP answers together. A real one has 2 KiB, and a crafted MiB takes seconds to parse. */
const MAX_PARSED_BYTES = 2 << 20;

const EVIDENCE_NAMES: Record<EvidenceKind, (sha256: string) => string> = {
  certificates: (sha256) => `certificates/${sha256}.cer`,
  crls: (sha256) => `crls/${sha256}.crl`,
  ocspResponses: (sha256) => `ocsp/${sha256}.ors`,
};

export const ENTRY_NAMES = {
  ...EVIDENCE_NAMES,
  package: (name: string): string => `package/${name}`,
  statement: (sha256: string): string => `timestamps/${sha256}.json`,
  token: (sha256: string): string => `timestamps/${sha256}.tst`,
};

/** Says which limit entries of these sizes pass, if any. The writer asks too, lest it make what cannot be read. */
export function excessOf(entries: readonly { name: string; size: number }[]): string | undefined {
  const within = (...folders: string[]): typeof entries =>
    entries.filter(({ name }) => folders.some((folder) => name.startsWith(`${folder}/`)));
  const sizeOf = (...folders: string[]): number =>
    within(...folders).reduce((sum, { size }) => sum + size, 0);

  const unparsed = within('package', 'crls');
  const large = entries.find((entry) => entry.size > MAX_PARSED_ENTRY_BYTES && !unparsed.includes(entry));
  if (large) return `${quote(large.name)} is larger than ${MAX_PARSED_ENTRY_BYTES >> 20} MiB`;
  if (sizeOf('certificates', 'ocsp') > MAX_PARSED_BYTES)
    return `it holds more than ${MAX_PARSED_BYTES >> 20} MiB of certificates and OCSP answers`;
  if (sizeOf('certificates', 'ocsp', 'crls', 'timestamps') > MAX_EVIDENCE_BYTES)
    return `it holds more than ${MAX_EVIDENCE_BYTES >> 20} MiB of evidence`;
  return undefined;
}
