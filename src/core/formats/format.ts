import type { InputFile } from '../files/input-file.ts';
import type { Finding } from '../report/findings.ts';
import type { HashName } from '../crypto/hashes.ts';
import type { ContentSummary, Detail, DocumentSummary, FormatName } from '../report/report.ts';
import type { SignerRules } from '../report/signer-rules.ts';
import type { Advance } from '../base/task.ts';
import type { Certificate } from '../x509/certificate.ts';
import type { FormatChoices, Offer } from './choices.ts';

/** An RFC 3161 token that nobody has checked yet, and the bytes that it should stamp, or their digest by its hash. */
export interface FoundTimestamp {
  token: Uint8Array;
  data: Uint8Array | { digest: Uint8Array };
}

/** Certificates and revocation data inside a file, in DER. */
export type CarriedEvidence = Record<'certificates' | 'crls' | 'ocspResponses', Uint8Array[]>;

export interface FoundSignature {
  signer: Certificate;
  /** Every certificate that came with the signature. */
  certificates: Certificate[];
  algorithm: string;
  /** Its place among the file's signatures, in words. */
  role?: string;
  claimedTime?: Date;
  timestamp?: FoundTimestamp;
  /** Those over the whole file, the earliest first. Each covers the signature and the timestamps before it. */
  laterTimestamps?: FoundTimestamp[];
  /** What counts against this signature alone, though it matches what it signed. */
  findings?: Finding[];
  /** The signature as the file holds it, for people to read. Made on demand. */
  asText(): string;
}

/** What a file says of itself, before anyone asks whether its signers can be trusted. */
export interface Inspection {
  /** The file conforms, and every signature was checked and matches. */
  intact: boolean;
  /** The document that was asked for. */
  content: ContentSummary | null;
  documents?: DocumentSummary[];
  details?: Detail[];
  signatures: FoundSignature[];
  evidence?: CarriedEvidence;
  findings: Finding[];
}

export interface InspectOptions {
  advance: Advance;
  /** Receives the very bytes that are being verified, before the outcome is known. */
  onContent?: (chunk: Buffer) => void | Promise<void>;
  /** Which of `documents` goes to `onContent`, or `all` for one after another. Default: the main one. */
  document?: number | 'all';
}

export interface WriteOptions {
  advance: Advance;
  /** Where the signed file will lie, for a format that repeats its own name inside. */
  destination: string;
  signer: Certificate;
  /** The signer's issuers, nearest first. */
  chain: readonly Certificate[];
  isPractice: boolean;
  choices: FormatChoices;
  sign: (message: Uint8Array, hash: HashName) => Promise<Uint8Array>;
  /** The same with an RSA key, for a message of any length. */
  signStream: (message: AsyncIterable<Uint8Array>, hash: HashName) => Promise<Uint8Array>;
  /** Gets an RFC 3161 token for the data. Absent where none is wanted. */
  timestamp?: (data: Uint8Array) => Promise<Uint8Array>;
  /** What it takes to judge the signer and a token's authority later, as far as that can be had. */
  gatherEvidence: (token: Uint8Array) => Promise<CarriedEvidence>;
}

/** Bytes in, signatures out. A format knows nothing of trust or tokens. */
export interface Format {
  name: FormatName;
  /** For people. */
  label: string;
  /** Added to the name of a file when it is signed. */
  extension: string;
  /** Other extensions under which its files are met. */
  otherExtensions?: string[];
  /** Set where a file of this format that is signed again is wrapped in a new one, like any other file. */
  alwaysWraps?: true;
  /** Set where signed details are part of the content, as a record's metadata is, and not a signer's remarks. */
  detailsAreContent?: true;
  /** Set where a signed file stays the kind of file that it was, so that its extension says nothing. */
  keepsKind?: true;
  carriesTimestamps?: true;
  /** Absent where the format's specification sets none. */
  signerRules?: SignerRules;
  recognizes(input: InputFile): Promise<boolean>;
  inspect(input: InputFile, options: InspectOptions): Promise<Inspection>;
  /** Whether signatures are all that was added. Absent where a signed file's content is the original's very bytes. */
  isSignedCopyOf?: (signed: InputFile, original: InputFile) => Promise<boolean>;
  /** Undefined where the format is not for this kind of file. */
  offer(input: InputFile): Promise<Offer | undefined>;
  /** Each throws where the format cannot carry this file, or a signature by this key. */
  checkSource(input: InputFile, choices?: FormatChoices): void | Promise<void>;
  checkSigner(signer: Certificate): void;
  write(input: InputFile, options: WriteOptions): AsyncIterable<Uint8Array>;
}
