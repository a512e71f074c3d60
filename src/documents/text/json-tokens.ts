const PUNCTUATION = '{}[]:,';
const SPACE = ' \t\r\n';

/** JSON as it is spelled. JSON.parse would round long numbers, drop repeated keys, and refuse a file's start. */
export function* jsonTokens(text: string): Generator<string, undefined> {
  for (let at = 0; at < text.length;) {
    const first = text.charAt(at);
    let end = at + 1;
    if (first === '"') {
      while (end < text.length && text[end] !== '"') end += text[end] === '\\' ? 2 : 1;
      end++;
    } else if (!ends(first)) {
      while (end < text.length && !ends(text.charAt(end))) end++;
    }
    if (!SPACE.includes(first)) yield text.slice(at, end);
    at = end;
  }
}

function ends(character: string): boolean {
  return character === '"' || PUNCTUATION.includes(character) || SPACE.includes(character);
}
