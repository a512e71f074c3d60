import { SealbenchError } from '../base/errors.ts';
import type { InspectOptions } from '../formats/format.ts';
import type { ContentSummary, Report } from '../report/report.ts';
import { quote } from '../base/text.ts';

/** A document, and where it lies among the bytes that were received. */
export interface Piece extends ContentSummary {
  start: number;
}

/** Settles what may be saved. `isWhole` says that one document is all that was received. */
export function piecesToSave(
  file: string,
  report: Report,
  wanted: InspectOptions['document'],
  allowBroken: boolean,
): { pieces: Piece[]; isWhole: boolean } {
  const received = receivedFrom(report, wanted);
  const isIntact = report.integrity === 'intact';
  const why = report.findings[0]?.message ?? '';
  if (received.length === 0) {
    const lack = typeof wanted === 'number' ? 'It has no document of that number.' : 'It holds no document.';
    throw new SealbenchError(
      'content-unavailable',
      `Nothing can be extracted from ${quote(file)}. ${isIntact ? lack : why}`,
    );
  }
  if (!isIntact && !allowBroken)
    throw new SealbenchError(
      'content-not-intact',
      `${quote(file)} is not intact, so nothing was extracted. ${why}`,
    );

  let end = 0;
  const pieces = received
    .map((document) => ({ ...document, start: (end += document.size) - document.size }))
    .filter(({ isCovered }) => isCovered || allowBroken);
  if (pieces.length === 0)
    throw new SealbenchError(
      'content-not-intact',
      `No signature covers that content of ${quote(file)}, so nothing was extracted.`,
    );
  return { pieces, isWhole: received.length === 1 };
}

function receivedFrom(
  { content, documents }: Report,
  wanted: InspectOptions['document'],
): (ContentSummary & { isCovered: boolean })[] {
  if (!documents) return content && (wanted === 'all' || !wanted) ? [{ ...content, isCovered: true }] : [];
  const all = documents.map((document) => ({ ...document, isCovered: document.signedBy.length > 0 }));
  if (wanted === 'all') return all;
  if (wanted !== undefined) return all.filter((_, place) => place === wanted);
  const isCovered = all.some((document) => document.isCovered && document.sha256 === content?.sha256);
  return content ? [{ ...content, isCovered }] : [];
}
