// What goes wrong on a file's way to the reviewer. A finding keeps its format's code, and takes one of these messages.
import type { Finding } from './findings.ts';

const DOWNLOAD_AGAIN = 'Download it again, or ask the sender for a new copy.';

const TRANSFER_FAULTS = {
  empty: ['The file is empty.', DOWNLOAD_AGAIN],
  page: [
    'The file is a web page, such as a sign-in page, saved in place of the signed file.',
    'Sign in to the site, and download the file again.',
  ],
  pageAppended: ['A web page was appended after the end of the file.', DOWNLOAD_AGAIN],
  dataAppended: ['Other data was appended after the end of the file.', DOWNLOAD_AGAIN],
  stopped: ['The file is cut short, as when a download stopped.', DOWNLOAD_AGAIN],
} as const;

export type TransferFault = keyof typeof TRANSFER_FAULTS;

export function describeTransferFault(fault: TransferFault): string {
  return TRANSFER_FAULTS[fault].join(' ');
}

export function transferFaultInShort({ message }: Finding): string | undefined {
  return Object.values(TRANSFER_FAULTS).find(([cause]) => message.startsWith(cause))?.[0];
}
