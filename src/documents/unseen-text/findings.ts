import { documentFinding, type DocumentFinding } from '../common/findings.ts';
import type { UnseenText } from './passages.ts';

export function unseenTextFindings({ passages, partial }: UnseenText): DocumentFinding[] {
  return [
    ...passages.map(({ why, text }) =>
      documentFinding('text-unseen', `This text cannot be seen. ${why}: “${text}”`),
    ),
    ...(partial === undefined ? [] : [documentFinding('search-incomplete', partial)]),
  ];
}
