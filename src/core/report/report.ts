import type { CertificateSummary } from '../x509/summary.ts';
import type { Finding, Verdict } from './findings.ts';

/** Has a member for each format. The table in formats/index.ts adds them, so that it is the only list. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- filled by declaration merging
export interface KnownFormats {}

export type FormatName = keyof KnownFormats;
export type Integrity = 'intact' | 'broken' | 'absent';
export type Approval = 'eca' | 'dod' | 'none';

export type { CertificateSummary };

/**
 * One signer, with the verdict on that signature alone.
 *
 * @example
 * const doubtful: SignatureReport[] = report.signatures.filter(({ verdict }) => verdict !== 'valid');
 */
export interface SignatureReport extends CertificateSummary {
  verdict: Verdict;
  approval: Approval;
  /** The level of an approved certificate in words, such as "ECA Medium Hardware". */
  assurance: string | null;
  /** The signer's issuers as far as they are known, nearest first. */
  chain: CertificateSummary[];
  /** Made with a practice identity, here or on another computer. */
  practice: boolean;
  algorithm: string;
  /** Its place among the file's signatures, in words, where the format has more than one kind. */
  role?: string;
  /** When the signer says that it was made, in ISO 8601. It proves nothing. */
  claimedTime?: string;
  /** When it is proven to have existed, by a timestamp that verifies under a trusted root. */
  provenTime?: string;
  /** The common name of that timestamp's authority. */
  timestampAuthority?: string;
}

export interface ContentSummary {
  /** The stored name, or null where it is missing or not allowed. A `.dcarcsf` signature does not cover it. */
  name: string | null;
  size: number;
  sha256: string;
}

export interface Covered {
  /** The places in `signatures` of those that cover it. Empty where none does, and in a file that is not intact. */
  signedBy: number[];
}

/**
 * One of the documents in a file, with the signatures that cover it.
 *
 * @example
 * const signed: DocumentSummary[] = (report.documents ?? []).filter(({ signedBy }) => signedBy.length > 0);
 */
export interface DocumentSummary extends ContentSummary, Covered {
  /** What it is in its file, such as "Document 1, encoding 2". */
  label: string;
}

/**
 * Text that a file carries: metadata, a comment or an annotation.
 *
 * @example
 * const unsigned: Detail[] = (report.details ?? []).filter(({ signedBy }) => signedBy.length === 0);
 */
export interface Detail extends Covered {
  label: string;
  value: string;
}

/**
 * All that is known of one file. The window, the terminal and the JSON show this and nothing else.
 *
 * @example
 * const { verdict, approval, summary }: Report = await verify('report.xml.dcarcsf');
 */
export interface Report {
  file: string;
  /** Null for a file of no signed format. */
  format: FormatName | null;
  verdict: Verdict;
  /** The verdict in one sentence. */
  summary: string;
  /** `intact` only where the file conforms to its format and its signature matches its content. `absent` where no signature could be checked. */
  integrity: Integrity;
  approval: Approval;
  /** The time at which certificates were judged, in ISO 8601. */
  validatedAt: string;
  /** Of several documents, the main one or the one asked for. Null where there is none that can be read. */
  content: ContentSummary | null;
  /** Every document inside. Absent for a `.dcarcsf`, which holds just its content. */
  documents?: DocumentSummary[];
  details?: Detail[];
  signatures: SignatureReport[];
  findings: Finding[];
  /** Only for an evidence bundle. The rest of the report is about the signed file in it. */
  bundle?: {
    /** The name of that file, and when it was received, as the bundle claims. */
    name: string;
    claimedReceivedAt: string;
    /** Null unless a timestamp that this computer trusts proves that the file existed then. */
    timestampedAt: string | null;
  };
}
