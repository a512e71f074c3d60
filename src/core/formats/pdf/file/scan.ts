// Finds where a value ends and what it refers to, without building it. It lets through only what pdf-lib, pdf.js
// and ISO 32000 (section 7.3) all read alike: each of the two mends broken syntax, but not in the same way.
import { type Allowance, Unreadable } from './unreadable.ts';

const MAX_DEPTH = 100;

/** These are for patterns over a file's text, in which each character is one byte. */
export const SPACE = '[\\0\\t\\n\\f\\r ]';
export const REGULAR = '[^\\0\\t\\n\\f\\r ()<>\\[\\]{}/%]';
export const TOKEN_END = `(?!${REGULAR})`;

const SPACE_OR_COMMENT = new RegExp(`${SPACE}+|%[^\\r\\n]*`, 'y');
const TOKEN = new RegExp(
  [
    '(<<|\\[)',
    '(>>|\\])',
    `(/${REGULAR}*)`,
    `(\\d{1,10})${SPACE}+(\\d{1,5})${SPACE}+R${TOKEN_END}`,
    `(?:[+-]?(?:\\d{1,15}(?:\\.\\d*)?|\\.\\d+)|true|false|null)${TOKEN_END}`,
    '<[\\da-fA-F\\0\\t\\n\\f\\r ]*>',
    `([-+.\\deE]+)${TOKEN_END}`,
  ].join('|'),
  'y',
);
/** A stray number sign before an escape. */
const DOUBTFUL_NAME = /#(?![\da-f]{2})[^#]*#/i;

export interface Reference {
  objectNumber: number;
  generationNumber: number;
}

export interface Scanned {
  start: number;
  end: number;
  references: Reference[];
  tokenCount: number;
  nameCount: number;
  /** False where it has a sloppy number or name. Its references are certain even so. */
  isExact: boolean;
}

export function skipSpace(text: string, start: number): number {
  let position = start;
  // Most tokens follow at once, or after one space.
  if (text[position] === ' ') position++;
  if (text.charCodeAt(position) > 0x25) return position;
  for (SPACE_OR_COMMENT.lastIndex = position; SPACE_OR_COMMENT.test(text);)
    position = SPACE_OR_COMMENT.lastIndex;
  return position;
}

/** A sticky pattern's match after any space, and where that ends. */
export function matchAt(
  pattern: RegExp,
  text: string,
  start: number,
): { groups: string[]; end: number } | undefined {
  pattern.lastIndex = skipSpace(text, start);
  const match = pattern.exec(text);
  return match ? { groups: match.slice(1), end: pattern.lastIndex } : undefined;
}

/** Each reference is kept, and so is paid for. */
export function scanValue(text: string, from: number, references: Allowance): Scanned {
  const start = skipSpace(text, from);
  const scanned: Scanned = { start, end: start, references: [], tokenCount: 0, nameCount: 0, isExact: true };
  const closers: string[] = [];
  do {
    const position = skipSpace(text, scanned.end);
    scanned.tokenCount++;
    if (text[position] === '(') {
      scanned.end = endOfString(text, position);
      continue;
    }
    TOKEN.lastIndex = position;
    const match = TOKEN.exec(text);
    if (!match) throw new Unreadable('an object is malformed');
    scanned.end = TOKEN.lastIndex;
    const [, opener, closer, name, objectNumber, generation, sloppyNumber] = match;
    if (opener && closers.push(opener === '[' ? ']' : '>>') > MAX_DEPTH)
      throw new Unreadable('an object is nested too deeply');
    if (closer && closers.pop() !== closer) throw new Unreadable("an object's brackets do not match");
    if (objectNumber) {
      references.spend(1);
      scanned.references.push({ objectNumber: Number(objectNumber), generationNumber: Number(generation) });
    }
    if (name) scanned.nameCount++;
    if (sloppyNumber || (name?.includes('#') && DOUBTFUL_NAME.test(name))) scanned.isExact = false;
  } while (closers.length > 0);
  return scanned;
}

function endOfString(text: string, start: number): number {
  for (let position = start, depth = 0; position < text.length; position++) {
    const character = text[position];
    if (character === '\\') position++;
    else if (character === '(') depth++;
    else if (character === ')' && --depth === 0) return position + 1;
  }
  throw new Unreadable('a string has no end');
}
