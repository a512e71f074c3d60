import { CONCERN_WORDS } from '../../documents/concern-words.ts';
import { documentFinding, type DocumentFinding } from '../../documents/common/findings.ts';
import { type OpenDocument, outlineOf } from '../../documents/open.ts';
import type { Concern } from '../../documents/outline.ts';
import { Refusal } from '../../documents/common/refusal.ts';
import { unseenTextFindings } from '../../documents/unseen-text/findings.ts';

export type ShownFinding = Omit<DocumentFinding, 'code'> & { code: DocumentFinding['code'] | Concern };

/** All that the window says above a preview, as far as it is known without drawing the pages. */
export async function findingsOf(document: OpenDocument): Promise<ShownFinding[]> {
  const { mismatch, findings = [], concerns, refusal, partial } = outlineOf(document);
  const isExplained = findings.some(
    ({ code }) => code === 'summary-unavailable' || code === 'content-not-shown',
  );
  return [
    ...(mismatch === undefined ? [] : [documentFinding('name-misleading', mismatch)]),
    ...(refusal === undefined || isExplained
      ? []
      : [documentFinding('content-not-shown', `Sealbench cannot show this file. ${refusal}`)]),
    ...findings.map(({ code, message, basis }) =>
      documentFinding(code, basis ? `${message} ${basis}` : message),
    ),
    ...concerns.map((code): ShownFinding => ({
      code,
      severity: 'warning',
      message: `This file has ${CONCERN_WORDS[code][0]}.`,
    })),
    ...(await unseenText(document)),
    ...(partial === undefined ? [] : [documentFinding('preview-partial', partial)]),
  ];
}

async function unseenText(document: OpenDocument): Promise<DocumentFinding[]> {
  try {
    return document.unseenText ? unseenTextFindings(await document.unseenText()) : [];
  } catch (error) {
    if (error instanceof Refusal) return [documentFinding('search-incomplete', error.message)];
    throw error;
  }
}
