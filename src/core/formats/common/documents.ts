import { createHash } from '../../crypto/hashes.ts';
import { ntfsNameFault } from '../../files/ntfs-name.ts';
import type { ContentSummary, Detail } from '../../report/report.ts';

/** Also the most that Sealbench writes in a comment or a field, so that its own are always shown whole. */
export const LONGEST_DETAIL = 4000;
const MAX_DETAILS = 200;

/** Sizes and fingerprints a document as it passes. */
export class Measure {
  readonly #hash = createHash('sha256');
  #size = 0;

  add(bytes: Uint8Array): void {
    this.#hash.update(bytes);
    this.#size += bytes.length;
  }

  /** `stored` may be a path on the sender's computer, of which only the last part is kept. */
  summary(stored: string): ContentSummary {
    const name = stored.slice(Math.max(stored.lastIndexOf('/'), stored.lastIndexOf('\\')) + 1);
    return {
      name: ntfsNameFault(name) === undefined ? name : null,
      size: this.#size,
      sha256: this.#hash.digest('hex'),
    };
  }
}

export function contentOf(document: ContentSummary | undefined): ContentSummary | null {
  return document ? { name: document.name, size: document.size, sha256: document.sha256 } : null;
}

/** No more than a person could read, and a last line that says so. */
export function shortened(details: readonly Detail[]): Detail[] {
  const clip = (text: string): string =>
    text.length > LONGEST_DETAIL ? `${text.slice(0, LONGEST_DETAIL)}…` : text;
  const shown = details
    .slice(0, MAX_DETAILS)
    .map((detail) => ({ ...detail, label: clip(detail.label), value: clip(detail.value) }));
  const left = details.length - shown.length;
  return left > 0 ? [...shown, { label: 'Not shown', value: `${left} more details`, signedBy: [] }] : shown;
}
