// Controls, line separators, and the invisible marks that reorder or hide text.
const DECEPTIVE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\u200b\u2060\ufeff]/gu;
/** Nearly all text is, and this is much the quicker search. */
const PLAIN = /^[ -~]*$/;

/** Spells out characters that could steer a terminal or disguise a name, as JSON escapes. */
export function visible(text: string): string {
  if (PLAIN.test(text)) return text;
  return text.replace(DECEPTIVE, (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

const LONGEST_QUOTE = 300;

/** Untrusted text, fit to stand inside a message. */
export function quote(text: string): string {
  return `"${visible(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text)}"`;
}

export function withoutCaseOrAccents(text: string): string {
  return text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
}

/** The day in UTC, as 2027-01-31. */
export function day(time: Date): string {
  return time.toISOString().slice(0, 10);
}

/** An ISO 8601 time for people, as 2027-01-31 12:00 UTC. */
export function minute(time: string): string {
  return `${time.slice(0, 16).replace('T', ' ')} UTC`;
}
