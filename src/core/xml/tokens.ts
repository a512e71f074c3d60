// XML as tokens that keep their bytes, since a signature may be over bytes. Text of any length comes in
// pieces. No DTD is read, and no entity is known but XML's own five.
import { isUtf8 } from 'node:buffer';
import { malformed, XmlFault } from './fault.ts';

const MAX_MARKUP = 64 << 10;

const S = '[ \\t\\r\\n]';
const NAME = '[A-Za-z_:\\x80-\\xff][\\w.:\\x80-\\xff-]*';
const LITERAL = `(?:"[^<"]*"|'[^<']*')`;
const ATTRIBUTE = `${S}+(${NAME})${S}*=${S}*(${LITERAL})`;
const START_TAG = new RegExp(`^<(${NAME})(?:${ATTRIBUTE})*${S}*/?>`);
const END_TAG = new RegExp(`^</(${NAME})${S}*>`);
const INSTRUCTION = new RegExp(`^<\\?(${NAME})(?:${S}[^]*?)??\\?>`);
/** .NET writes an empty internal subset where there is none. */
const DOCTYPE = new RegExp(
  `^<!DOCTYPE${S}+${NAME}(?:${S}+(?:SYSTEM|PUBLIC${S}+${LITERAL})${S}+${LITERAL})?${S}*(?:(?:\\[${S}*\\]${S}*)?>|\\[${S}*[<%])`,
);
const ATTRIBUTES = new RegExp(ATTRIBUTE, 'gy');
const COMMENT = /^<!--(?:-?[^-])*-->/;
const REFERENCE = /^&#?\w+;/;
export const CDATA = { start: '<![CDATA[', end: ']]>' };
// eslint-disable-next-line no-control-regex -- these are the characters that XML forbids
const FORBIDDEN = /[\0-\x08\x0b\x0c\x0e-\x1f]/;
const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));

export type Token = { raw: Buffer } & (
  | { kind: 'open'; name: string; attributes: [string, string][]; isEmpty: boolean }
  | { kind: 'close'; name: string }
  | { kind: 'text'; text: Buffer; isPlain: boolean; cdata?: 'start' | 'inside' }
  | { kind: 'declaration' | 'doctype' | 'aside' }
);

export class Tokenizer {
  /** What the last chunk left unfinished. */
  #carried: Buffer = Buffer.alloc(0);
  #isInCdata = false;

  *tokens(chunk: Buffer, isLast: boolean): Generator<Token> {
    const all = this.#carried.length > 0 ? Buffer.concat([this.#carried, chunk]) : chunk;
    const bytes = isLast ? all : all.subarray(0, endOfWholeCharacters(all));
    if (!isUtf8(bytes)) throw new XmlFault('text-encoding', 'is not in UTF-8');
    // One character for each byte, so that places in the two agree.
    const text = bytes.toString('latin1');
    if (FORBIDDEN.test(text)) throw malformed('it holds a control character');

    let position = 0;
    while (position < bytes.length) {
      const [rest, ahead] = [bytes.subarray(position), text.slice(position)];
      const token = this.#isInCdata ? this.#cdata(rest, ahead) : this.#next(rest, ahead, isLast);
      if (!token && (isLast || rest.length >= MAX_MARKUP))
        throw malformed('a tag, a comment or a reference is broken, cut short or longer than 64 KiB');
      if (!token) break;
      position += token.raw.length;
      yield token;
    }
    this.#carried = all.subarray(position);
  }

  #next(bytes: Buffer, text: string, isLast: boolean): Token | undefined {
    if (text.startsWith(CDATA.start)) {
      this.#isInCdata = true;
      return {
        kind: 'text',
        raw: bytes.subarray(0, CDATA.start.length),
        text: Buffer.alloc(0),
        isPlain: false,
        cdata: 'start',
      };
    }
    const length = text.search(/[<&]/);
    if (length === 0) return markup(bytes, text.slice(0, MAX_MARKUP));
    const end = length > 0 ? length : isLast ? text.length : beforeBrackets(text);
    if (text.slice(0, end).includes(CDATA.end)) throw malformed('its text holds "]]>"');
    const raw = bytes.subarray(0, end);
    return end > 0 ? { kind: 'text', raw, text: raw, isPlain: true } : undefined;
  }

  #cdata(bytes: Buffer, text: string): Token | undefined {
    const found = text.indexOf(CDATA.end);
    this.#isInCdata = found < 0;
    const end = found < 0 ? beforeBrackets(text) : found;
    const raw = bytes.subarray(0, found < 0 ? end : end + CDATA.end.length);
    return raw.length > 0
      ? { kind: 'text', raw, text: bytes.subarray(0, end), isPlain: false, cdata: 'inside' }
      : undefined;
  }
}

/** Leaves out what may be the start of "]]>". */
function beforeBrackets(text: string): number {
  return text.length - (text.endsWith(']]') ? 2 : text.endsWith(']') ? 1 : 0);
}

/** Leaves out a last character of several bytes, which may be unfinished. */
function endOfWholeCharacters(bytes: Buffer): number {
  for (let end = bytes.length - 1; end >= Math.max(bytes.length - 3, 0); end--)
    if ((bytes[end] ?? 0) >= 0xc0) return end;
  return bytes.length;
}

function markup(bytes: Buffer, text: string): Token | undefined {
  const pattern = [REFERENCE, START_TAG, END_TAG, COMMENT, INSTRUCTION, DOCTYPE].find((each) =>
    each.test(text),
  );
  const [whole, name = ''] = pattern?.exec(text) ?? [];
  if (whole === undefined) return undefined;
  const raw = bytes.subarray(0, whole.length);
  switch (pattern) {
    case REFERENCE:
      return { kind: 'text', raw, text: Buffer.from(resolve(whole)), isPlain: false };
    case START_TAG:
      return {
        kind: 'open',
        raw,
        name: decode(name),
        attributes: attributesOf(whole.slice(1 + name.length)),
        isEmpty: whole.endsWith('/>'),
      };
    case END_TAG:
      return { kind: 'close', raw, name: decode(name) };
    case DOCTYPE:
      if (whole.endsWith('>')) return { kind: 'doctype', raw };
      throw new XmlFault(
        'xml-doctype',
        'declares a DTD of its own, which no signature covers and which could change what it says',
      );
    default:
      return { kind: name.toLowerCase() === 'xml' ? 'declaration' : 'aside', raw };
  }
}

function attributesOf(afterName: string): [string, string][] {
  const attributes = Array.from(
    afterName.matchAll(ATTRIBUTES),
    ([, name = '', literal = '']): [string, string] => [
      decode(name),
      decode(literal.slice(1, -1)).replace(/&[^&;]*;?/g, resolve),
    ],
  );
  if (new Map(attributes).size < attributes.length) throw malformed('an attribute is repeated');
  return attributes;
}

/** Also makes a copy, where a slice would keep the whole chunk alive. */
function decode(text: string): string {
  return Buffer.from(text, 'latin1').toString();
}

function resolve(reference: string): string {
  const [, hexadecimal, decimal, name = ''] = /^&(?:#x([\da-fA-F]+)|#(\d+)|(\w+));$/.exec(reference) ?? [];
  const point = hexadecimal ? parseInt(hexadecimal, 16) : Number(decimal);
  const character = point <= 0x10ffff ? String.fromCodePoint(point) : ENTITIES.get(name);
  if (character !== undefined && isXmlText(character)) return character;
  throw malformed('it refers to an entity, or to a character that XML forbids');
}

export function isXmlText(text: string): boolean {
  return !FORBIDDEN.test(text) && !/[\p{Cs}\ufffe\uffff]/u.test(text);
}
