// What goes wrong on a file's way to the reviewer. A finding keeps its format's code, and takes one of these messages.
import type { Finding } from './findings.ts';

const DOWNLOAD_AGAIN = 'Download it again, or ask the sender for a new copy.';

const MISHAPS = {
  empty: ['The file is empty.', DOWNLOAD_AGAIN],
  page: [
    'The file is a web page, such as a sign-in page, saved in place of the signed file.',
    'Sign in to the site, and download the file again.',
  ],
  pageAppended: ['A web page was appended after the end of the file.', DOWNLOAD_AGAIN],
  dataAppended: ['Other data was appended after the end of the file.', DOWNLOAD_AGAIN],
  stopped: ['The file is cut short, as when a download stopped.', DOWNLOAD_AGAIN],
} as const;

export type Mishap = keyof typeof MISHAPS;

export function describeMishap(mishap: Mishap): string {
  return MISHAPS[mishap].join(' ');
}

export function mishapInShort({ message }: Finding): string | undefined {
  return Object.values(MISHAPS).find(([cause]) => message.startsWith(cause))?.[0];
}
