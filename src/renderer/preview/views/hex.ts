const BYTES_PER_LINE = 16;

/** Lines of position, bytes in hexadecimal, and the same bytes as letters. */
export function hexLines(bytes: Uint8Array, start: number, fileSize: number): string {
  const digits = Math.max(fileSize.toString(16).length, 6);
  const lines: string[] = [];
  for (let at = 0; at < bytes.length; at += BYTES_PER_LINE) {
    const line = [...bytes.subarray(at, at + BYTES_PER_LINE)];
    const hex = line.map((byte, index) => (index === 8 ? ' ' : '') + byte.toString(16).padStart(2, '0'));
    const letters = line.map((byte) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '·'));
    const position = (start + at).toString(16).padStart(digits, '0');
    lines.push(`${position}  ${hex.join(' ').padEnd(BYTES_PER_LINE * 3)}  ${letters.join('')}`);
  }
  return lines.join('\n');
}
