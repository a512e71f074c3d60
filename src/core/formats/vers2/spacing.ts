// A VERS signature leaves out every tab, line feed, carriage return and space.

/** The bytes that are signed. XML allows no other byte as low as these. */
export function withoutSpacing(bytes: Uint8Array): Buffer {
  const kept = Buffer.allocUnsafe(bytes.length);
  const [from, to] = [viewOf(bytes), viewOf(kept)];
  const size = bytes.length;
  let length = 0;
  for (let index = 0; index < size; index++) {
    // Four bytes at a time, for as long as none of them is below 0x21.
    for (; index + 4 < size; index += 4, length += 4) {
      const word = from.getInt32(index, true);
      if ((word - 0x21212121) & ~word & 0x80808080) break;
      to.setInt32(length, word, true);
    }
    const byte = from.getUint8(index);
    if (byte > 0x20) kept[length++] = byte;
  }
  return kept.subarray(0, length);
}

function viewOf({ buffer, byteOffset, length }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, length);
}

/** What a signature fixes of a text. Anything that steers the reading is compared in this form. */
export function squeezed(text: string): string {
  return text.replace(/[ \t\r\n]+/g, '');
}

/** Where the white space at the start ends. */
export function firstNotSpacing(bytes: Uint8Array): number {
  const index = bytes.findIndex((byte) => byte > 0x20);
  return index < 0 ? bytes.length : index;
}
