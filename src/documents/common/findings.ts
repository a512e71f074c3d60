// What a signer should know of a document. None of it stops a signature or changes a verdict.

/** A released code keeps its spelling. */
export const DOCUMENT_FINDINGS = {
  'summary-unavailable': 'warning',
  'content-not-shown': 'warning',
  'content-not-signed': 'warning',
  'name-misleading': 'warning',
  'preview-partial': 'info',
  'dataset-layout': 'warning',
  'table-missing': 'warning',
  'table-unreadable': 'warning',
  'key-missing': 'warning',
  'key-repeated': 'warning',
  'value-missing': 'warning',
  'field-repeated': 'warning',
  'reference-dangling': 'warning',
  'period-out-of-range': 'warning',
  'configuration-disagrees': 'warning',
  'summary-disagrees': 'warning',
  'outline-broken': 'warning',
  'text-unseen': 'warning',
  'search-incomplete': 'info',
} as const satisfies Record<string, 'warning' | 'info'>;

export type DocumentFindingCode = keyof typeof DOCUMENT_FINDINGS;

export interface DocumentFinding {
  code: DocumentFindingCode;
  severity: 'warning' | 'info';
  message: string;
  /** What it rests on, in a sentence, where the format is not known for certain. */
  basis?: string;
}

export function documentFinding(code: DocumentFindingCode, message: string): DocumentFinding {
  return { code, severity: DOCUMENT_FINDINGS[code], message };
}
