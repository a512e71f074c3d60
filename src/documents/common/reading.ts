import type { PreviewOutline } from '../outline.ts';
import type { Archive } from './archive.ts';
import type { Family } from './extensions.ts';
import { Refusal } from './refusal.ts';
import type { Source } from './source.ts';
import type { Summary } from '../summary.ts';
import type { Table } from '../tables/table.ts';
import type { TextPager } from '../text/pager.ts';
import type { UnseenText } from '../unseen-text/passages.ts';

/** Bytes whose kind is not known yet. */
export interface Candidate {
  source: Source;
  /** The first 1,024 bytes, as Latin-1. */
  head: string;
  /** False for the start of a member that is too large to unpack. */
  isWhole: boolean;
  /** Present where the bytes are a ZIP archive. */
  archive?: Archive;
}

/**
 * Reads one kind of document. Undefined where the bytes are of another kind.
 * `readPlainly` gives what the more general readers make of them.
 */
export type Reader = (
  candidate: Candidate,
  readPlainly: () => Promise<Reading>,
) => Promise<Reading | undefined> | Reading | undefined;

/** What was made of some bytes: the outline for the window, and what answers its later requests. */
export interface Reading {
  family: Family;
  outline: Omit<PreviewOutline, 'size'>;
  /** Of a signed file: the places in `archive` of its main document, and of those that no signature covers. */
  carried?: { main: number; unsigned: number[] };
  summary?: Summary;
  text?: (formatted: boolean) => TextPager;
  table?: (sheet: number) => Promise<Table>;
  /** Apart from the outline, since the first page must not wait for a search of them all. */
  unseenText?: () => Promise<UnseenText>;
  archive?: Pick<Archive, 'members' | 'unpack'>;
}

/** A reading's part that depends on more than the kind of file. */
export type Contents = Omit<Reading, 'family' | 'outline'> & { outline: Omit<Reading['outline'], 'type'> };

export function refused(family: Family, type: string, refusal: string): Reading {
  return { family, outline: { type, views: [], concerns: [], refusal } };
}

/** Keeps what the file is, even where its contents are refused. */
export async function readAs(family: Family, type: string, read: () => Promise<Contents>): Promise<Reading> {
  try {
    const contents = await read();
    return { ...contents, family, outline: { ...contents.outline, type } };
  } catch (error) {
    if (error instanceof Refusal) return refused(family, type, error.message);
    throw error;
  }
}
