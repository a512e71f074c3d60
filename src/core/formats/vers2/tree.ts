import { Fault, overLimit } from '../common/fault.ts';
import { checkContent } from './content-model.ts';
import { DOCUMENT_DATA, type Element, ROOT } from './element.ts';
import { firstNotSpacing } from './spacing.ts';
import { malformed } from '../../xml/fault.ts';
import type { Token } from '../../xml/tokens.ts';

const MAX_NODES = 100_000;
/** Each revision of an object takes four levels. */
const DEEPEST = 200;
const MAX_TEXT = 8 << 20;
/** What it costs to hold one more piece of text, however short. */
const PIECE_SIZE = 16;

const QUOTED = `\\s*=\\s*["']([\\w.-]+)["']`;
const DECLARATION = new RegExp(
  `^<\\?xml\\s+version${QUOTED}(?:\\s+encoding${QUOTED})?(?:\\s+standalone${QUOTED})?\\s*\\?>$`,
);

/** Builds the tree of an object, less its documents, and checks that its XML is well-formed. */
export class TreeBuilder {
  /** The element that is open. */
  current: Element | undefined;
  /** The declaration is not signed, so it may name another encoding only where that changes nothing. */
  mustBeAscii = false;
  #root: Element | undefined;
  #hasDoctype = false;
  #depth = 0;
  #nodes = 0;
  #held = 0;

  open({ name, attributes, raw }: Token & { kind: 'open' }, start: number): Element {
    const parent = this.current;
    if (!parent && (this.#root || name !== ROOT)) throw malformed(`its one root must be ${ROOT}`);
    if (++this.#depth > DEEPEST) throw overLimit(DEEPEST, 'levels of elements');
    if ((this.#nodes += 1 + attributes.length) > MAX_NODES)
      throw overLimit(MAX_NODES, 'elements and attributes');
    this.hold(raw.length);
    const element = { name, attributes, parent, children: [], text: '', start, end: start };
    parent?.children.push(element);
    this.#root ??= element;
    return (this.current = element);
  }

  close(name: string, end: number): Element {
    const element = this.current;
    if (element?.name !== name) throw malformed('an end tag does not match its start tag');
    element.end = end;
    checkContent(element);
    this.#depth--;
    this.current = element.parent;
    return element;
  }

  text({ text, isPlain }: Token & { kind: 'text' }): void {
    const element = this.current;
    if (element?.name === DOCUMENT_DATA) return;
    const isBlank = isPlain && firstNotSpacing(text) === text.length;
    if (!element && !isBlank) throw malformed('there is text outside its root');
    if (!element || (isBlank && element.text === '')) return;
    this.hold(text.length);
    element.text += text.toString();
  }

  declare(raw: Buffer, isFirst: boolean): void {
    const [, version, encoding = 'UTF-8'] = DECLARATION.exec(raw.toString()) ?? [];
    if (!isFirst || version !== '1.0')
      throw malformed('its declaration is broken, out of place or not of XML 1.0');
    this.mustBeAscii = /^(?:US-ASCII|ISO-8859-1|windows-1252)$/i.test(encoding);
    if (!this.mustBeAscii && !/^UTF-?8$/i.test(encoding)) throw notUtf8();
  }

  doctype(): void {
    if (this.#root || this.#hasDoctype) throw malformed('a DOCTYPE is out of place');
    this.#hasDoctype = true;
  }

  /** Counts bytes that stay in memory. */
  hold(size: number): void {
    if ((this.#held += size + PIECE_SIZE) > MAX_TEXT)
      throw overLimit(MAX_TEXT, 'bytes outside its documents');
  }

  finish(): Element {
    if (!this.#root || this.current) throw malformed('it is cut short');
    return this.#root;
  }
}

export function notUtf8(): Fault {
  return new Fault('text-encoding', 'The object declares an encoding other than UTF-8');
}
