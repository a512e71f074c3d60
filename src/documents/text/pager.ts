import type { TextBlock } from '../outline.ts';
import type { Source } from '../common/source.ts';
import { decode, type Encoding, guessEightBit } from './encoding.ts';

export const BLOCK_SIZE = 16 << 10;
const LOOK_AHEAD = 8 << 10;

/** Where a block may end, best first: after a line, between tags, between records, after a word. */
const BREAKS = [/\n|\r(?=[^\n])/, />(?=<)/, /[}\]],/, /[ ,]/];

/** Cuts text into blocks. Each is found from its own surroundings, so the last costs no more than the first. */
export class TextPager {
  readonly blocks: number;
  readonly #source: Source;
  readonly #encoding: Encoding;
  readonly #arrange: (text: string) => string;

  constructor(source: Source, encoding: Encoding, arrange = (text: string): string => text) {
    this.blocks = Math.max(Math.floor(source.size / BLOCK_SIZE), 1);
    this.#source = source;
    this.#encoding = encoding;
    this.#arrange = arrange;
  }

  async block(index: number): Promise<TextBlock> {
    const start = await this.#startOf(index);
    const bytes = await this.#source.read(start, (await this.#startOf(index + 1)) - start);
    const encoding = this.#encoding.name ?? guessEightBit(bytes);
    return { body: this.#arrange(decode(bytes, encoding).replace(/\r\n?/g, '\n')), encoding };
  }

  async #startOf(index: number): Promise<number> {
    if (index === 0) return this.#encoding.start;
    if (index >= this.blocks) return this.#source.size;
    const position = index * BLOCK_SIZE;
    const bytes = await this.#source.read(position, LOOK_AHEAD);
    const { name } = this.#encoding;
    if (name !== 'UTF-16LE' && name !== 'UTF-16BE')
      return position + firstBreak(bytes.toString('latin1'), /^[\x80-\xbf]{0,3}/);
    const units = (name === 'UTF-16BE' ? Buffer.from(bytes).swap16() : bytes).toString('utf16le');
    return position + 2 * firstBreak(units, /^[\udc00-\udfff]?/);
  }
}

function firstBreak(units: string, restOfCharacter: RegExp): number {
  for (const pattern of [...BREAKS, restOfCharacter]) {
    const found = pattern.exec(units);
    if (found) return found.index + found[0].length;
  }
  return 0;
}
