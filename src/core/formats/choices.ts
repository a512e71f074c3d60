import type { Problem } from '../base/errors.ts';
import type { HashName } from '../crypto/hashes.ts';
import type { FormatName } from '../report/report.ts';

/**
 * How a new signature stands to those that the file has: beside them, over them, or in their place.
 *
 * @example
 * await sign('scan.signed.png', signer, { format: 'png', resign: 'parallel', out: 'both.png' });
 */
export type Resigning = 'parallel' | 'sequential' | 'replace';

/**
 * What a VERS record says of itself. Whatever is left out gets a default.
 *
 * @example
 * const metadata: RecordMetadata = { title: 'March costs', agency: '2876' };
 */
export interface RecordMetadata {
  /** Default: the file's name. */
  title?: string;
  description?: string;
  /** Default: the signer. */
  author?: string;
  /** Default: the organization in the signer's certificate. */
  organization?: string;
  /** Default: `Not Reviewed`. */
  classification?: string;
  /** The archive's numbers for the agency and the series. Default: `0`. */
  agency?: string;
  series?: string;
  /** The folder of records that this one belongs to. Default: `0`. */
  folder?: string;
  /** Default: a new UUID. */
  recordId?: string;
}

/** In a PDF page's own coordinates (user space): left, bottom, right and top, in points. */
export type Rectangle = [number, number, number, number];

/**
 * Where a PDF shows a signature: in one of its empty signature fields, or in a rectangle on a page. Pages count from 1.
 *
 * @example
 * const place: SignaturePlace = { page: 1, rectangle: [72, 72, 272, 122] };
 */
export type SignaturePlace = { field: string } | { page: number; rectangle: Rectangle };

/** A PDF's signature field that can be signed. */
export interface SignatureField {
  /** In full, with its parents' names. */
  name: string;
  /** Counted from 1. Null for a field that is not shown. */
  page: number | null;
  rectangle: Rectangle;
}

/**
 * The signer's choices, as plain data. A format refuses one that it cannot honour.
 *
 * @example
 * const choices: FormatChoices = { hash: 'sha512', comment: 'Approved' };
 */
export interface FormatChoices {
  /** Default: `sha256`, but for a `.dcarcsf`, which is always SHA-1. */
  hash?: HashName;
  /** For a file that is already signed. Default: `sequential` for an image, else `parallel`. */
  resign?: Resigning;
  /** Text that the signature covers: an image's comment, an IOS annotation, or a PDF's reason. */
  comment?: string;
  /** Text that anyone could change later, and that is shown as not signed. */
  unsignedComment?: string;
  metadata?: RecordMetadata;
  /** For a PDF. Default: the signature is invisible. */
  place?: SignaturePlace;
}

/** What a format can do with one file. */
export interface Offer {
  /** The choices that it honours. */
  choices: (keyof FormatChoices)[];
  /** The ways to sign again, the default first. Empty where the file has no signature in this format. */
  resign: Resigning[];
  /** Where the choices include `place`. */
  emptyFields?: SignatureField[];
}

/** A format that fits a file. */
export interface FormatOffer extends Offer {
  name: FormatName;
  /** For people. */
  label: string;
  carriesTimestamps: boolean;
  /** Why the file cannot be signed so with the default choices. */
  obstacle: Problem | null;
}

export const DEFAULT_HASH: HashName = 'sha256';
