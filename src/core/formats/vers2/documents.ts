import type { ContentSummary } from '../../report/report.ts';
import { Measure } from '../common/documents.ts';
import { Fault, overLimit } from '../common/fault.ts';
import type { InspectOptions } from '../format.ts';
import { Base64Decoder } from './base64.ts';
import type { Block } from './block.ts';
import { attributeOf, childOf, DOCUMENT_DATA, type Element, ORIGINAL, textOf } from './element.ts';
import { fileNameOf, isBase64 } from './encoding.ts';
import { firstNotSpacing } from './spacing.ts';

const MAX_DOCUMENTS = 5000;
const LONGEST_TITLE = 200;
/** An original of version 1 has no ids, so a pointer into it counts documents and encodings. */
const PLACE = /Document\D?(\d{1,9})\D?Encoding\D?(\d{1,9})/;

/** One encoding of one document. */
interface Document extends ContentSummary {
  label: string;
  isPlainText: boolean;
  coveredBy: Block[];
}

interface Reading {
  element: Element;
  decoder: Base64Decoder | undefined;
  measure: Measure;
  isShown: boolean;
}

/** Decodes each vers:DocumentData that holds data as it passes. One may instead point to another, or hold an older object. */
export class Documents {
  readonly all: Document[] = [];
  /** The place of the one that was asked for, or else of the current revision's first. */
  picked: number | undefined;
  readonly #showsAll: boolean;
  /** Where the reading stands in its record, counting from 1. */
  readonly #place = { document: 0, encoding: 0 };
  /** Ids and places that the current revision points to. */
  readonly #inUse = new Set<string>();
  readonly #titles = new Map<Element | undefined, string>();
  #awaited: string | undefined;
  #reading: Reading | undefined;
  #shown: Buffer[] = [];

  constructor(wanted: InspectOptions['document']) {
    this.#showsAll = wanted === 'all';
    this.picked = wanted === 'all' ? undefined : wanted;
  }

  /** The bytes to show that were decoded since the last call. */
  take(): Buffer[] {
    const shown = this.#shown;
    this.#shown = [];
    return shown.length > 1 ? [Buffer.concat(shown)] : shown;
  }

  opened({ name, parent }: Element): void {
    if (parent && this.#reading?.element === parent) throw mixed();
    const place = this.#place;
    if (name === 'vers:Record') place.document = 0;
    else if (name === 'vers:Document') [place.document, place.encoding] = [place.document + 1, 0];
    else if (name === 'vers:Encoding') place.encoding++;
  }

  text(element: Element | undefined, text: Buffer): void {
    if (element?.name !== DOCUMENT_DATA) return;
    const bytes = this.#reading ? text : text.subarray(firstNotSpacing(text));
    if (bytes.length === 0) return;
    if (element.children.length > 0) throw mixed();
    const reading = (this.#reading ??= this.#start(element));
    this.#add(reading, reading.decoder?.write(bytes) ?? bytes);
  }

  closed(element: Element, covering: () => Block[]): void {
    if (element.name !== DOCUMENT_DATA || element.children.length > 0) return;
    if (!this.#reading && this.#followPointer(element)) return;
    const reading = this.#reading ?? this.#start(element);
    this.#reading = undefined;
    if (reading.decoder) this.#add(reading, reading.decoder.end());
    const number = this.all.length + 1;
    const title = this.#titleOf(element.parent?.parent);
    this.all.push({
      label: `${title || `Document ${number}`}${this.#isCurrent(element) ? '' : ' (earlier revision)'}`,
      ...reading.measure.summary(fileNameOf(element, number)),
      isPlainText: !reading.decoder,
      coveredBy: covering(),
    });
  }

  #start(element: Element): Reading {
    if (this.all.length === MAX_DOCUMENTS) throw overLimit(MAX_DOCUMENTS, 'documents');
    if (this.#isAwaited(element)) this.picked ??= this.all.length;
    return {
      element,
      decoder: isBase64(element) ? new Base64Decoder() : undefined,
      measure: new Measure(),
      isShown: this.#showsAll || this.picked === this.all.length,
    };
  }

  #add({ measure, isShown }: Reading, bytes: Buffer): void {
    measure.add(bytes);
    if (isShown && bytes.length > 0) this.#shown.push(bytes);
  }

  /** A revision does not repeat the data that its original holds. The DTD allows two spellings of each pointer. */
  #followPointer(element: Element): boolean {
    const [name] = element.attributes.find(([each]) => /^vers:forContents?See/.test(each)) ?? [];
    if (name === undefined) return false;
    const value = attributeOf(element, name) ?? '';
    const target = name.endsWith('Element') ? value : PLACE.exec(value)?.slice(1).map(Number).join(' ');
    if (target === undefined) return true;
    if (this.#isCurrent(element)) this.#inUse.add(target);
    if (this.#isAwaited(element)) this.#awaited = target;
    return true;
  }

  /** Looked up once, however many encodings share it. */
  #titleOf(document: Element | undefined): string {
    const title =
      this.#titles.get(document) ??
      textOf(childOf(document, 'vers:DocumentMetadata', 'vers:DocumentTitle', 'vers:Text')).slice(
        0,
        LONGEST_TITLE,
      );
    this.#titles.set(document, title);
    return title;
  }

  #isAwaited(element: Element): boolean {
    return this.#awaited === undefined || this.#namesOf(element).includes(this.#awaited);
  }

  #isCurrent(element: Element): boolean {
    return !isInOriginal(element) || this.#namesOf(element).some((name) => this.#inUse.has(name));
  }

  /** What a pointer may call the data that is being read. No id has a space, as a place has. */
  #namesOf(element: Element): string[] {
    const { document, encoding } = this.#place;
    return [
      attributeOf(element, 'vers:id') ?? [],
      isInOriginal(element) ? `${document} ${encoding}` : [],
    ].flat();
  }
}

function isInOriginal({ parent }: Element): boolean {
  return parent !== undefined && (parent.name === ORIGINAL || isInOriginal(parent));
}

function mixed(): Fault {
  return new Fault('veo-structure', `A ${DOCUMENT_DATA} element holds both data and elements`);
}
