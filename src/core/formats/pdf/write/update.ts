// An incremental update (ISO 32000 section 7.5.6): new and rewritten objects, and the table that lists them.
import { type PDFDict, PDFHexString, PDFName, type PDFObject, PDFRef } from '@cantoo/pdf-lib';
import { randomBytes } from '../../../crypto/random.ts';
import type { Revision } from '../file/revision.ts';
import { CONTEXT, entryOf } from '../file/values.ts';

/** A copy with some entries set. */
export function withEntries(dictionary: PDFDict | undefined, entries: Record<string, PDFObject>): PDFDict {
  const copy = dictionary?.clone() ?? CONTEXT.obj({});
  for (const [key, value] of Object.entries(entries)) copy.set(PDFName.of(key), value);
  return copy;
}

/** Any text, as a PDF string. */
export function textString(text: string): PDFObject {
  return /^[ -~]*$/.test(text)
    ? PDFHexString.of(Buffer.from(text).toString('hex'))
    : PDFHexString.fromText(text);
}

interface Row {
  reference: PDFRef;
  offset: number;
}

export class Update {
  readonly revision: Revision;
  /** One character for each byte. */
  readonly #bodies = new Map<PDFRef, string>();
  #size: number;

  constructor(revision: Revision) {
    this.revision = revision;
    this.#size = revision.size;
    for (const number of revision.entries.keys()) this.#size = Math.max(this.#size, number + 1);
  }

  add(body: PDFObject | string): PDFRef {
    const reference = PDFRef.of(this.#size++);
    this.set(reference, body);
    return reference;
  }

  addStream(dictionary: PDFDict, data: Uint8Array): PDFRef {
    return this.add(streamOf(dictionary, data));
  }

  set(reference: PDFRef, body: PDFObject | string): void {
    this.#bodies.set(reference, body.toString());
  }

  /** Sets one of the catalog's dictionaries, in its own object if it has one. */
  setInCatalog(key: string, value: PDFDict): void {
    const { catalog, trailer } = this.revision;
    const own = entryOf(catalog, key);
    if (own instanceof PDFRef && this.revision.resolve(own)) this.set(own, value);
    else this.set(entryOf(trailer, 'Root') as PDFRef, withEntries(catalog, { [key]: this.add(value) }));
  }

  /** What follows the revision's bytes. Its table is of the kind that the revision ends with. */
  toBytes(): Buffer {
    const { end, store, sections } = this.revision;
    let text = '\n';
    const offset = (): number => end - store.origin + text.length;
    const rows: Row[] = [];
    const append = (reference: PDFRef, body: () => string): void => {
      rows.push({ reference, offset: offset() });
      text += `${reference.objectNumber} ${reference.generationNumber} obj\n${body()}\nendobj\n`;
    };
    for (const [reference, body] of [...this.#bodies].sort(([a], [b]) => a.objectNumber - b.objectNumber))
      append(reference, () => body);
    const start = offset();
    if (sections[0].stored.dataStart === undefined) text += tableOf(rows, this.#trailer(this.#size));
    else append(PDFRef.of(this.#size), () => tableStreamOf(rows, this.#trailer(this.#size + 1)));
    return Buffer.from(`${text}startxref\n${start}\n%%EOF\n`, 'latin1');
  }

  #trailer(size: number): PDFDict {
    const { trailer, sections, store } = this.revision;
    const version = PDFHexString.of(Buffer.from(randomBytes(16)).toString('hex'));
    return CONTEXT.obj({
      Size: size,
      Prev: sections[0].start - store.origin,
      Root: entryOf(trailer, 'Root'),
      Info: entryOf(trailer, 'Info'),
      ID: [this.revision.array(trailer, 'ID')[0] ?? version, version],
    });
  }
}

function streamOf(dictionary: PDFDict, data: Uint8Array): string {
  const head = withEntries(dictionary, { Length: CONTEXT.obj(data.length) }).toString();
  return `${head}\nstream\n${Buffer.from(data).toString('latin1')}\nendstream`;
}

function tableOf(rows: readonly Row[], trailer: PDFDict): string {
  const padded = (number: number, width: number): string => String(number).padStart(width, '0');
  const lines = rows.map(
    ({ reference, offset }) =>
      `${reference.objectNumber} 1\n${padded(offset, 10)} ${padded(reference.generationNumber, 5)} n \n`,
  );
  return `xref\n0 1\n0000000000 65535 f \n${lines.join('')}trailer\n${trailer.toString()}\n`;
}

function tableStreamOf(rows: readonly Row[], trailer: PDFDict): string {
  const data = rows.map(({ reference, offset }) => {
    const row = Buffer.of(1, 0, 0, 0, 0, 0, 0);
    row.writeUInt32BE(offset, 1);
    row.writeUInt16BE(reference.generationNumber, 5);
    return row;
  });
  const index = rows.flatMap(({ reference }) => [reference.objectNumber, 1]);
  const entries = { Type: PDFName.of('XRef'), W: CONTEXT.obj([1, 4, 2]), Index: CONTEXT.obj(index) };
  return streamOf(withEntries(trailer, entries), Buffer.concat(data));
}
