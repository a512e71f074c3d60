// What happened to a file after each of its signatures.
import { quote } from '../../base/text.ts';
import { type Finding, finding } from '../../report/findings.ts';
import { type Change, doubt, isForbidden } from './changes/change.ts';
import { changesBetween, unclear } from './changes/compare.ts';
import type { PdfDocument } from './file/document.ts';
import { areaOf } from './file/pages.ts';
import { isEndOfRevision, isSpaceBetween } from './file/revision.ts';
import { Unreadable } from './file/unreadable.ts';
import type { OpenedPdf } from './open.ts';
import { type PdfSignature, UNRESTRICTED } from './signatures.ts';

const MAX_CHANGES_NAMED = 3;
/** A viewer looks this far from the end for the last table, and mends a file that has none there. */
const ENDING_MARGIN = 1024;
const FURTHER_SIGNATURE: Change = { kind: 'form', what: 'another signature was added' };

/** What was added from the end of one signed revision to that of the next, or of the file. */
export interface Step {
  start: number;
  end: number;
  changes: Change[];
  /** The signature with which it ends. */
  closing?: PdfSignature;
  /** That one is shown where the earlier revision had no field. */
  drawsAnew?: boolean;
}

export function stepsOf({ store, latest, signatures }: OpenedPdf): Step[] {
  const steps: Step[] = [];
  let before: PdfDocument | undefined;
  for (const closing of signatures) {
    const after = closing.signed?.document;
    if (before && after)
      steps.push({
        start: before.revision.end,
        end: after.revision.end,
        changes: changesBetween(before, after, closing),
        closing,
        drawsAnew: drawsAnew(before, after, closing),
      });
    // What precedes the first signer is theirs to accept.
    if (before || !closing.isTimestamp) before = after ?? before;
  }
  const end = store.bytes.length;
  if (!before || before.revision.end === end) return steps;
  const endsPlainly = isEndOfRevision(store, end) && store.text.includes('startxref', end - ENDING_MARGIN);
  // Even white space matters, where it gives a linearized file the length that it states.
  if (endsPlainly && !(latest instanceof Unreadable) && isSpaceBetween(store, before.revision.end, end))
    return steps;
  const changes =
    latest instanceof Unreadable ? [unclear(latest)] : changesBetween(before, latest, undefined);
  if (changes.length === 0 && !endsPlainly) changes.push(doubt('bytes were added after its end'));
  return [...steps, { start: before.revision.end, end, changes }];
}

function drawsAnew(before: PdfDocument, after: PdfDocument, { dictionary }: PdfSignature): boolean {
  return [...after.nodes].some(
    ([number, { value, rectangle }]) =>
      value === dictionary && !before.nodes.has(number) && rectangle && areaOf(rectangle) > 0,
  );
}

/** Whether the revisions that end at these two places show the same, but for signatures. */
export function isUnchangedBetween(steps: readonly Step[], one: number, other: number): boolean {
  const [from, to] = [Math.min(one, other), Math.max(one, other)];
  return steps.every(({ start, end, changes }) => start < from || end > to || changes.length === 0);
}

export function findingsAfter(
  { signed, permission, certifies }: PdfSignature,
  signer: string,
  steps: readonly Step[],
): Finding[] {
  const later = steps.filter(({ start }) => signed && start >= signed.document.revision.end);
  const isSignedAgain = later.some(({ closing }) => closing && !closing.isTimestamp);
  const changes = later.flatMap((step) => step.changes);
  if (isSignedAgain && isForbidden(FURTHER_SIGNATURE, permission)) changes.push(FURTHER_SIGNATURE);
  const forbidden =
    permission === UNRESTRICTED ? [] : changes.filter((change) => isForbidden(change, permission));

  const findings: Finding[] = [];
  if (forbidden.length > 0)
    findings.push(
      finding(
        'change-forbidden',
        `${quote(signer)} ${certifies ? 'certified' : 'locked'} the document and forbade what was then done to it: ${listOf(forbidden)}. Rely only on the document as they signed it (ISO 32000 section 12.8.2.2).`,
      ),
    );
  if (changes.length > 0)
    findings.push(
      finding(
        'changed-after-signing',
        `The document was changed after ${quote(signer)} signed it: ${listOf(changes)}. Look at the document as they signed it, or ask them to sign it again.`,
      ),
    );
  else if (certifies && later.some((step) => step.drawsAnew))
    findings.push(
      finding(
        'signature-placed-later',
        `A later signature is drawn where ${quote(signer)}, who certified the document, had left no field, so it may cover something. Compare the document as they signed it.`,
      ),
    );
  return findings;
}

function listOf(changes: readonly Change[]): string {
  const clauses = [...new Set(changes.map(({ what }) => what))];
  const more = clauses.length - MAX_CHANGES_NAMED;
  return [...clauses.slice(0, MAX_CHANGES_NAMED), ...(more > 0 ? [`and ${more} more`] : [])].join('; ');
}
