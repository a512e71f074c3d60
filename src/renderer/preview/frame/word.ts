import { parseAsync, renderDocument } from 'docx-preview';
import { visible } from '../../../core/base/text.ts';
import { tell } from './messages.ts';
import { LARGEST_FIT, type Pages } from './pages.ts';
import { withPlainParts } from './word-parts.ts';

const OPTIONS = {
  inWrapper: false,
  renderChanges: true,
  // These are whole HTML pages, which a document can carry.
  renderAltChunks: false,
  // Tab stops.
  experimental: true,
};

/** Word writes bullets as private characters of its symbol fonts, which other systems lack. */
const BULLETS: Partial<Record<string, string>> = {
  '\uf0b7': '•',
  '\uf0a7': '▪',
  '\uf0d8': '➢',
  '\uf0fc': '✓',
};

export async function show(bytes: Uint8Array, viewport: HTMLElement): Promise<Pages> {
  const content = document.createElement('div');
  const { parsed, texts } = await withPlainParts<unknown>(() => parseAsync(bytes, OPTIONS));
  content.append(...(await renderDocument(parsed, OPTIONS)));
  const drawn = new Set(Array.from(textNodesOf(content), ({ nodeValue }) => nodeValue));
  if (texts.some((text) => text.trim() !== '' && !drawn.has(text))) tell({ event: 'text-omitted' });
  disarmLinks(content);
  revealCharacters(content);
  describeForScreenReaders(content);
  viewport.append(content);

  const pages = [...content.querySelectorAll<HTMLElement>('section.docx')].map((element) => {
    // What runs over the edge of the paper is still part of the document.
    element.style.overflow = 'visible';
    return { element, width: element.offsetWidth };
  });
  if (pages.length === 0) throw new Error('The document has no body.');
  return {
    count: pages.length,
    layOut(room, zoom) {
      for (const { element, width } of pages)
        element.style.setProperty('zoom', String(Math.min(room / width, LARGEST_FIT) * zoom));
    },
  };
}

/** A link keeps its words and shows its address, but leads nowhere. */
function disarmLinks(content: HTMLElement): void {
  for (const link of content.querySelectorAll('a')) {
    const address = link.getAttribute('href') ?? '';
    link.removeAttribute('href');
    if (/^[^#]/.test(address)) link.title = visible(address);
  }
}

function* textNodesOf(content: HTMLElement): Generator<Node> {
  const texts = document.createTreeWalker(content, NodeFilter.SHOW_TEXT);
  for (let node = texts.nextNode(); node; node = texts.nextNode()) yield node;
}

function revealCharacters(content: HTMLElement): void {
  for (const node of textNodesOf(content)) {
    const text = node.nodeValue ?? '';
    const shown =
      node.parentElement?.tagName === 'STYLE'
        ? text.replace(/[\uf000-\uf0ff]/g, (symbol) => BULLETS[symbol] ?? symbol)
        : text.replace(/[^\t\r\n]+/g, visible);
    if (shown !== text) node.nodeValue = shown;
  }
}

function describeForScreenReaders(content: HTMLElement): void {
  for (const image of content.querySelectorAll('img')) image.alt ||= 'Picture';
  for (const paragraph of content.querySelectorAll('p[class*="docx_heading"]')) {
    const level = /docx_heading(\d)/.exec(paragraph.className)?.[1];
    if (level === undefined || paragraph.textContent.trim() === '') continue;
    paragraph.setAttribute('role', 'heading');
    paragraph.setAttribute('aria-level', level);
  }
}
