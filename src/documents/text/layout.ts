// Lays out XML and JSON that came without line breaks. Only white space between their parts is changed.
import { jsonTokens } from './json-tokens.ts';

const MAX_INDENT = 24;
/** Real data grows far less; a file of nothing but brackets would grow fiftyfold. */
const MAX_GROWTH = 8;
const LINE_STARTS = Array.from({ length: MAX_INDENT + 1 }, (_, depth) => `\n${'  '.repeat(depth)}`);
const XML_SECTIONS = [
  ['<!--', '-->'],
  ['<![CDATA[', ']]>'],
  ['<?', '?>'],
] as const;

/** Undefined where the result would be out of all proportion. */
export function indent(text: string, syntax: 'xml' | 'json'): string | undefined {
  const pieces: string[] = [];
  let room = text.length * MAX_GROWTH + 4096;
  for (const piece of syntax === 'xml' ? indentXml(text) : indentJson(text)) {
    if ((room -= piece.length) < 0) return undefined;
    pieces.push(piece);
  }
  return pieces.join('');
}

/** For a block out of the middle of a huge file, where the depth is unknown. */
export function breakLines(text: string, syntax: 'xml' | 'json'): string {
  return syntax === 'xml' ? text.replace(/>(?=<)/g, '>\n') : text.replace(/[}\]],(?=[{["])/g, '$&\n');
}

function lineStart(depth: number): string {
  return LINE_STARTS[Math.min(Math.max(depth, 0), MAX_INDENT)] ?? '';
}

function* indentJson(text: string): Generator<string> {
  let depth = 0;
  let previous = ':';
  for (const token of jsonTokens(text)) {
    const closes = token === '}' || token === ']';
    const followsOpening = previous === '{' || previous === '[';
    if (closes) depth--;
    const staysOnLine = token === ',' || token === ':' || previous === ':' || (closes && followsOpening);
    yield (staysOnLine ? '' : lineStart(depth)) + (token === ':' ? ': ' : token);
    if (token === '{' || token === '[') depth++;
    previous = token;
  }
}

function* indentXml(text: string): Generator<string> {
  let depth = 0;
  let previous: 'text' | 'opening' | 'other' = 'text';
  for (let at = 0; at < text.length;) {
    const token = text.slice(at, endOfXmlToken(text, at));
    at += token.length;
    if (!token.startsWith('<') || token.startsWith('<![CDATA[')) {
      if (previous === 'other' && token.trim() === '') continue;
      if (previous === 'opening' && token.trim() === '' && !text.startsWith('</', at)) continue;
      previous = 'text';
      yield token;
      continue;
    }
    const closes = token.startsWith('</');
    if (closes) depth--;
    yield (previous === 'text' || (closes && previous === 'opening') ? '' : lineStart(depth)) + token;
    previous = /^<[/!?]/.test(token) || token.endsWith('/>') ? 'other' : 'opening';
    if (previous === 'opening') depth++;
  }
}

function endOfXmlToken(text: string, at: number): number {
  const section = XML_SECTIONS.find(([opening]) => text.startsWith(opening, at));
  if (!section && text[at] === '<') return endOfTag(text, at);
  const found = text.indexOf(section?.[1] ?? '<', at + 1);
  return found < 0 ? text.length : found + (section?.[1].length ?? 0);
}

function endOfTag(text: string, start: number): number {
  let quote: string | undefined;
  for (let at = start; at < text.length; at++) {
    const character = text[at];
    if (character === quote) quote = undefined;
    else if (quote) continue;
    else if (character === '>') return at + 1;
    else if (character === '"' || character === "'") quote = character;
  }
  return text.length;
}
