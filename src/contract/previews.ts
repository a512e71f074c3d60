// The previews' part of the bridge. Types only.
import type { Fact } from '../core/report/facts.ts';
import type { CostPage, WbsRow } from '../documents/cost/summary.ts';
import type { PreviewOutline, TableOutline, TableRow, TextBlock } from '../documents/outline.ts';
import type { SchedulePage, TaskFilter, TaskRow } from '../documents/schedules/pages.ts';
import type { UnseenText } from '../documents/unseen-text/passages.ts';

export type { SchedulePage, TaskFilter, TaskRow, UnseenText };
export type * from '../documents/cost/summary.ts';
export type { DocumentFinding } from '../documents/common/findings.ts';
export type * from '../documents/outline.ts';

/** A file by its handle, or a member of it: a position in the list of each ZIP archive on the way. */
export interface PreviewTarget {
  file: string;
  members: number[];
}

export interface PreviewRequests {
  openPreview(target: PreviewTarget): PreviewOutline;
  previewText(request: PreviewTarget & { formatted: boolean; block: number }): TextBlock;
  previewTable(request: PreviewTarget & { sheet: number }): TableOutline;
  previewRows(request: PreviewTarget & { sheet: number; block: number }): TableRow[];
  previewCosts(target: PreviewTarget): CostPage;
  /** The children of a node from `start` on, or the first of them. `path` is its place at each level. */
  previewWbs(request: PreviewTarget & { path: number[]; start: number }): WbsRow[];
  previewSchedule(request: PreviewTarget & TaskFilter): SchedulePage;
  previewTasks(request: PreviewTarget & TaskFilter & { block: number }): TaskRow[];
  previewBytes(request: PreviewTarget & { start: number; length: number }): Uint8Array<ArrayBuffer>;
  previewUnseenText(target: PreviewTarget): UnseenText;
  /** On a read-only copy. */
  openInOwnProgram(target: PreviewTarget): void;
  /** The SHA-256, or null for a member that is too large to unpack whole. */
  previewFingerprint(target: PreviewTarget): Fact | null;
}
