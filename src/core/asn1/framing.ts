// What must be known of BER before asn1js is trusted with it, from the headers alone.
const CONSTRUCTED = 0x20;
const LONG_TAG = 0x1f;
const INDEFINITE = 0x80;
const OID_TAGS = [0x06, 0x0d];

interface Header {
  /** The first byte. */
  tag: number;
  /** The length's first byte. */
  form: number;
  length: number;
  contentStart: number;
}

function headerAt(bytes: Uint8Array, start: number): Header {
  let position = start;
  const tag = bytes[position++] ?? 0;
  if ((tag & LONG_TAG) === LONG_TAG) while ((bytes[position++] ?? 0) & 0x80);
  const form = bytes[position++] ?? 0;
  const digits = bytes.subarray(position, (position += Math.max(form - INDEFINITE, 0)));
  const length = form < INDEFINITE ? form : digits.reduce((sum, digit) => sum * 256 + digit, 0);
  return { tag, form, length, contentStart: position };
}

/** The bytes of all that may be an identifier. What is malformed is left to the parser. */
export function oidBytesIn(bytes: Uint8Array): number {
  let total = 0;
  for (let position = 0; position < bytes.length;) {
    const { tag, length, contentStart } = headerAt(bytes, position);
    if ((tag & LONG_TAG) === LONG_TAG || OID_TAGS.includes(tag & ~CONSTRUCTED)) total += length;
    position = contentStart + (tag & CONSTRUCTED ? 0 : length);
  }
  return total;
}

/** Whether the bytes are one BER value in which every length is true. asn1js lets a value overrun its parent. */
export function isWellFramed(bytes: Uint8Array): boolean {
  /** For each open value, where it must end or, if an end mark closes it, the latest that it may. */
  const open: { end: number; awaitsMark: boolean }[] = [];
  let position = 0;
  do {
    const { end = bytes.length, awaitsMark = false } = open.at(-1) ?? {};
    const { tag, form, length, contentStart } = headerAt(bytes, position);
    position = contentStart;
    if (position + length > end) return false;

    if (tag === 0) {
      if (!awaitsMark || form !== 0) return false;
      open.pop();
    } else if (tag & CONSTRUCTED) {
      open.push(
        form === INDEFINITE ? { end, awaitsMark: true } : { end: position + length, awaitsMark: false },
      );
    } else if (form === INDEFINITE) return false;
    else position += length;
    while (open.at(-1)?.end === position && !open.at(-1)?.awaitsMark) open.pop();
  } while (open.length > 0);
  return position === bytes.length;
}
