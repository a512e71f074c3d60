import { isUtf8 } from 'node:buffer';

const SAMPLE_SIZE = 8 << 10;
/** Random bytes hold five times this share of controls. */
const MAX_CONTROLS = 0.02;

/* eslint-disable no-control-regex -- these tell text from binary data */
/** Less white space, and the end-of-file mark and the escape that old exports carry. */
const CONTROLS = /[\x00-\x08\x0e-\x19\x1c-\x1f]/g;
const BEYOND_ASCII = /[^\x00-\x7f]/g;
/* eslint-enable no-control-regex */

const BYTE_ORDER_MARKS = { 'UTF-8': '\xef\xbb\xbf', 'UTF-16LE': '\xff\xfe', 'UTF-16BE': '\xfe\xff' };

export interface Encoding {
  /** Absent where the start of the file is ASCII: each later stretch then speaks for itself. */
  name?: string;
  /** The length of the byte order mark. */
  start: number;
}

/** The encoding of a file that starts with these bytes, unless it is not text. */
export function detectEncoding(bytes: Buffer): Encoding | undefined {
  const sample = bytes.subarray(0, SAMPLE_SIZE);
  const head = sample.toString('latin1');
  const [marked, mark = ''] = Object.entries(BYTE_ORDER_MARKS).find(([, bom]) => head.startsWith(bom)) ?? [];
  const name = marked ?? unmarkedUtf16(sample) ?? declaredCodePage(head) ?? guessEightBit(bytes);
  const text = decode(sample, name);
  const isText = count(text, CONTROLS) <= Math.max(text.length * MAX_CONTROLS, text.length > 8 ? 2 : 0);
  return isText ? { name, start: mark.length } : undefined;
}

/** UTF-8 or Windows-1252; neither where the bytes are ASCII. */
export function guessEightBit(bytes: Buffer): string | undefined {
  if (bytes.toString('latin1').search(BEYOND_ASCII) < 0) return undefined;
  if (isUtf8(bytes)) return 'UTF-8';
  // A stray byte, or a character cut off at the end, should not garble all the rest.
  const text = bytes.toString('utf8');
  return count(text, /\ufffd/g) * 2 < count(text, BEYOND_ASCII) ? 'UTF-8' : 'Windows-1252';
}

export function decode(bytes: Buffer, name = guessEightBit(bytes) ?? 'UTF-8'): string {
  const decoder = new TextDecoder(name, { ignoreBOM: true });
  // Streaming avoids Node's shortcut that reads Windows-1252 as Latin-1.
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** Digits, spaces and line ends put a zero on one side of their two bytes, in any language. */
function unmarkedUtf16(sample: Buffer): string | undefined {
  let [even, odd] = [0, 0];
  for (let at = 0; at + 1 < sample.length; at += 2) {
    if (sample[at] === 0) even++;
    if (sample[at + 1] === 0) odd++;
  }
  const [few, many] = [Math.min(even, odd), Math.max(even, odd)];
  if (many < Math.max(2, sample.length / 32) || few * 4 > many) return undefined;
  return odd > even ? 'UTF-16LE' : 'UTF-16BE';
}

/** Other declarations are passed over: programs often write "UTF-16" or "UTF-8" on what is neither. */
function declaredCodePage(head: string): string | undefined {
  const label = /^<\?xml[^>]*encoding\s*=\s*["'](windows-125[0-8]|iso-8859-(?:[1-8]|15))["']/i.exec(
    head,
  )?.[1];
  return label
    ?.toUpperCase()
    .replace('WINDOWS', 'Windows')
    .replace(/^ISO-8859-1$/, 'Windows-1252');
}

function count(text: string, pattern: RegExp): number {
  return text.length - text.replace(pattern, '').length;
}
