import { isAscii } from 'node:buffer';
import type { InputFile } from '../../files/input-file.ts';
import type { InspectOptions } from '../format.ts';
import { AmbiguityCheck } from './ambiguity.ts';
import { Documents } from './documents.ts';
import { type Element, LOCK_BLOCK, SIGNATURE_BLOCK, SIGNED_OBJECT } from './element.ts';
import { Layers } from './layers.ts';
import { notUtf8, TreeBuilder } from './tree.ts';
import { type Token, Tokenizer } from '../../xml/tokens.ts';

const BYTE_ORDER_MARK = Buffer.from('\ufeff');
/** Strings and buffers of this size stay in the processor's cache, and are collected early. */
const PIECE_SIZE = 64 << 10;

interface ReadOptions extends InspectOptions {
  /** Passes over the outermost blocks, which are about to be replaced. */
  withoutOuterBlocks?: boolean;
}

export interface Veo {
  root: Element;
  layers: Layers;
  documents: Documents;
}

/** One pass parses, verifies and decodes, so all three see the same bytes. Throws a `Fault`. */
export async function readVeo(input: InputFile, options: ReadOptions): Promise<Veo> {
  const start = (await input.read(0, BYTE_ORDER_MARK.length)).equals(BYTE_ORDER_MARK)
    ? BYTE_ORDER_MARK.length
    : 0;
  const reader = new Reader(start, options);
  const tokenizer = new Tokenizer();
  let done = start;
  for await (const chunk of input.chunks(start)) {
    for (let from = 0; from < chunk.length; from += PIECE_SIZE) {
      const piece = chunk.subarray(from, from + PIECE_SIZE);
      done += piece.length;
      for (const token of tokenizer.tokens(piece, done === input.size)) reader.take(token);
    }
    if (reader.tree.mustBeAscii && !isAscii(chunk)) throw notUtf8();
    for (const bytes of reader.documents.take()) await options.onContent?.(bytes);
    options.advance(done, input.size);
  }
  return { root: reader.tree.finish(), layers: reader.layers, documents: reader.documents };
}

class Reader {
  readonly tree = new TreeBuilder();
  readonly layers = new Layers();
  readonly documents: Documents;
  readonly #ambiguity = new AmbiguityCheck();
  readonly #start: number;
  readonly #withoutOuterBlocks: boolean;
  #position: number;
  /** The outermost one, while it is open. */
  #signedObject: Element | undefined;
  #block: { element: Element; source: string } | undefined;

  constructor(start: number, { document, withoutOuterBlocks = false }: ReadOptions) {
    this.documents = new Documents(document);
    this.#position = this.#start = start;
    this.#withoutOuterBlocks = withoutOuterBlocks;
  }

  take(token: Token): void {
    if (this.#signedObject) this.#ambiguity.take(token);
    if (token.kind === 'open') this.#open(token);
    else if (token.kind === 'declaration') this.tree.declare(token.raw, this.#position === this.#start);
    else if (token.kind === 'doctype') this.tree.doctype();
    else if (token.kind === 'text') {
      this.tree.text(token);
      this.documents.text(this.tree.current, token.text);
    }
    this.#pass(token.raw);
    if (token.kind === 'close' || (token.kind === 'open' && token.isEmpty)) this.#close(token.name);
  }

  #open(token: Token & { kind: 'open' }): void {
    const element = this.tree.open(token, this.#position);
    if (element.name === SIGNED_OBJECT) this.#signedObject ??= element;
    this.layers.opened(element);
    this.documents.opened(element);
    const isPassedOver = this.#withoutOuterBlocks && !element.parent?.parent;
    if ([SIGNATURE_BLOCK, LOCK_BLOCK].includes(element.name) && !isPassedOver)
      this.#block = { element, source: '' };
  }

  #pass(raw: Buffer): void {
    this.#position += raw.length;
    this.layers.add(raw);
    if (!this.#block) return;
    this.tree.hold(raw.length);
    this.#block.source += raw.toString();
  }

  #close(name: string): void {
    const element = this.tree.close(name, this.#position);
    this.documents.closed(element, () => this.layers.covering);
    this.layers.closed(element);
    if (this.#signedObject === element) this.#signedObject = undefined;
    if (this.#block?.element !== element) return;
    this.layers.addBlock(element, this.#block.source);
    this.#block = undefined;
  }
}
