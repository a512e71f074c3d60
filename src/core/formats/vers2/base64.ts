import { withoutSpacing } from './spacing.ts';

/** Decodes Base64 in pieces. Characters outside its alphabet are ignored (RFC 2045 section 6.8). */
export class Base64Decoder {
  #carried = '';

  write(text: Buffer): Buffer {
    const digits = this.#carried + withoutSpacing(text).toString('latin1');
    const decoded = Buffer.allocUnsafe(digits.length);
    let length = 0;
    // Padding ends a run, and another may follow it.
    const runs = digits.replace(/[^A-Za-z0-9+/=]+/g, '').split('=');
    const open = runs.pop() ?? '';
    const whole = open.length - (open.length % 4);
    for (const run of [...runs, open.slice(0, whole)]) length += decoded.write(run, length, 'base64');
    this.#carried = open.slice(whole);
    return decoded.subarray(0, length);
  }

  end(): Buffer {
    return Buffer.from(this.#carried, 'base64');
  }
}

/** The bytes that make one line of 76 characters. */
export const BYTES_IN_LINE = 57;
const LINE_LENGTH = 76;

/** Each line ends with a line feed. */
export function base64Lines(bytes: Uint8Array): Buffer {
  const digits = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('base64');
  const count = Math.ceil(digits.length / LINE_LENGTH);
  const lines = Buffer.allocUnsafe(digits.length + count);
  lines.write(digits, count, 'latin1');
  for (let line = 0; line < count; line++) {
    const [from, to] = [count + line * LINE_LENGTH, line * (LINE_LENGTH + 1)];
    lines.copyWithin(to, from, from + LINE_LENGTH);
    lines[Math.min(to + LINE_LENGTH, lines.length - 1)] = 0x0a;
  }
  return lines;
}
