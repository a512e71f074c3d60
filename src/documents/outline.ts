// What is made of a file's bytes, as plain data that can be sent to the window.
import type { DocumentFinding } from './common/findings.ts';
import type { Summary } from './summary.ts';

/** Something that a file holds and a reader could miss. */
export type Concern =
  | 'macros'
  | 'scripts'
  | 'attachments'
  | 'embedded-objects'
  | 'external-links'
  | 'hidden-sheets'
  | 'hidden-rows'
  | 'hidden-columns'
  | 'hidden-values'
  | 'hidden-text'
  | 'hidden-layers'
  | 'tracked-changes'
  | 'comments'
  | 'drawings'
  | 'sheet-headers'
  | 'stored-data'
  | 'dynamic-form'
  | 'repeated-names';

export type Syntax = 'xml' | 'json' | 'plain';

export interface ArchiveMember {
  name: string;
  size: number;
  /** Its place in the archive's own list. */
  position: number;
}

/** One way to look at a file. Whatever can be long comes in numbered blocks. */
export type PreviewView =
  | { kind: 'text'; formatted: boolean; syntax: Syntax; blocks: number }
  | { kind: Summary['kind'] }
  | { kind: 'table' }
  | { kind: 'metadata' }
  | { kind: 'workbook'; sheets: { name: string; hidden: boolean }[] }
  | { kind: 'pdf' | 'docx' }
  | { kind: 'image'; mediaType: string }
  | { kind: 'archive'; members: ArchiveMember[] };

export interface PreviewOutline {
  /** What the bytes are, such as "Excel workbook". */
  type: string;
  size: number;
  /** The best one first. The bytes can always be seen besides. */
  views: PreviewView[];
  concerns: Concern[];
  findings?: DocumentFinding[];
  /** Such as the size of an image. */
  detail?: string;
  /** Absent where all that was looked at is ASCII. */
  encoding?: string;
  /** Why there are no views. */
  refusal?: string;
  /** How the name belies the bytes. */
  mismatch?: string;
  /** What is left out. */
  partial?: string;
  /** A copy may be handed to its own program. */
  isOpenable?: boolean;
}

export interface TableColumn {
  name: string;
  /** In characters. */
  width: number;
  hidden?: boolean;
  numeric?: boolean;
}

export interface TableOutline {
  columns: TableColumn[];
  /** Whether the columns have names of their own, rather than letters. */
  named: boolean;
  rows: number;
  rowsPerBlock: number;
  partial?: string;
}

export interface TableCell {
  body: string;
  align?: 'left' | 'center' | 'right';
  bold?: boolean;
  italic?: boolean;
  red?: boolean;
  /** Its number format keeps it from view in Excel. */
  hidden?: boolean;
  columnSpan?: number;
  rowSpan?: number;
}

export interface TableRow {
  number: number;
  hidden: boolean;
  /** Null where another cell spans this one. */
  cells: (TableCell | null)[];
}

export interface TextBlock {
  body: string;
  /** Absent where the block is ASCII. */
  encoding?: string;
}
