import { isXmlText } from './tokens.ts';

/** An element's name, then its text or its children. */
export type Node = [name: string, content: string | Node[], attributes?: Record<string, string>];

export function render([name, content, attributes]: Node, depth: number): string {
  const indent = ' '.repeat(depth);
  const inside =
    typeof content === 'string'
      ? escape(content)
      : `\n${content.map((child) => render(child, depth + 1)).join('')}${indent}`;
  return `${indent}${startTag(name, attributes)}${inside}</${name}>\n`;
}

export function startTag(name: string, attributes: Record<string, string> = {}): string {
  return `<${[name, ...Object.entries(attributes).map(([key, value]) => `${key}="${escape(value)}"`)].join(' ')}>`;
}

/** To the second, with its zone as a number. */
export function timeText(time: Date): string {
  return time.toISOString().replace(/\.\d+Z$/, '+00:00');
}

const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

function escape(text: string): string {
  return text.replace(
    /[^\w\n ]/gu,
    (character) => ESCAPES[character] ?? (isXmlText(character) ? character : '\ufffd'),
  );
}
