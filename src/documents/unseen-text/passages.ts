/** Why a reader would not see some text. */
export type UnseenReason = 'same-colour' | 'tiny' | 'off-page' | 'covered' | 'transparent' | 'hidden';

export interface Passage {
  text: string;
  reason: UnseenReason;
  /** From 1. A Word document has no pages until Word lays it out. */
  page?: number;
}

/** Text that is in a document, and so is signed, but cannot be seen on its pages. */
export interface UnseenText {
  /** `why` is the place and the reason in words. */
  passages: (Passage & { why: string })[];
  /** What the search left out, as a sentence. */
  partial?: string;
}

/** In points. Footnotes and charts go down to about five. */
export const MIN_READABLE_SIZE = 3;

const MAX_PASSAGES = 200;
const MAX_PASSAGE_LENGTH = 2000;

const REASON_WORDS: Record<UnseenReason, string> = {
  'same-colour': 'the colour of what lies behind it',
  tiny: 'too small to read',
  'off-page': 'off the page',
  covered: 'covered by a shape',
  transparent: 'transparent',
  hidden: 'marked as hidden text',
};

/** Such as "On page 2, too small to read". */
function whyUnseen({ reason, page }: Passage): string {
  const words = REASON_WORDS[reason];
  return page === undefined ? words.charAt(0).toUpperCase() + words.slice(1) : `On page ${page}, ${words}`;
}

/** Joins a document's pieces of text, given in order, into passages that are unseen for one reason. */
export class PassageCollector {
  readonly #passages: Passage[] = [];
  #open: Passage | undefined;
  #isCut = false;

  /** `reason` is undefined for text that can be seen. */
  add(text: string, reason: UnseenReason | undefined, page?: number): void {
    const open = this.#open;
    const isBlank = /^[\s\p{C}]*$/u.test(text);
    if (open && open.page === page && (isBlank || open.reason === reason)) {
      if (open.text.length <= MAX_PASSAGE_LENGTH) open.text += text;
    } else if (!isBlank) {
      this.#open = reason && { text, reason, ...(page !== undefined && { page }) };
      if (this.#open && this.#passages.length >= MAX_PASSAGES) this.#isCut = true;
      else if (this.#open) this.#passages.push(this.#open);
    }
  }

  result(partial?: string): UnseenText {
    const passages = this.#passages.map((passage) => {
      const rest = passage.text.length > MAX_PASSAGE_LENGTH ? '…' : '';
      return {
        ...passage,
        why: whyUnseen(passage),
        text: passage.text.slice(0, MAX_PASSAGE_LENGTH).replace(/\s+/g, ' ').trim() + rest,
      };
    });
    const omitted = this.#isCut
      ? `Only the first ${MAX_PASSAGES} passages that cannot be seen are listed.`
      : partial;
    return { passages, ...(omitted !== undefined && { partial: omitted }) };
  }
}
