import { inDigits, LIMITS } from '../common/limits.ts';
import { Refusal } from '../common/refusal.ts';
import type { OfficePackage } from './package.ts';

/** Gathers the runs of a string, less the phonetic hints that Excel keeps beside them. */
export class StringGatherer {
  #text = '';
  #inText = false;
  #inHint = false;

  open(name: string): void {
    if (name === 'rPh') this.#inHint = true;
    this.#inText = name === 't' && !this.#inHint;
  }

  text(text: string): void {
    if (this.#inText) this.#text += text;
  }

  close(name: string): void {
    if (name === 'rPh') this.#inHint = false;
    this.#inText = false;
  }

  take(): string {
    const text = this.#text;
    this.#text = '';
    return unescapeText(text);
  }
}

/** Excel writes what XML cannot hold as _x000D_. */
export function unescapeText(text: string): string {
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

export async function readSharedStrings(office: OfficePackage, part: string | undefined): Promise<string[]> {
  const strings: string[] = [];
  if (part === undefined || !office.find(part)) return strings;
  const gatherer = new StringGatherer();
  await office.walk(part, {
    open: gatherer.open.bind(gatherer),
    text: gatherer.text.bind(gatherer),
    close(name) {
      gatherer.close(name);
      if (name === 'si' && strings.push(gatherer.take()) > LIMITS.tableCells)
        throw new Refusal(`Workbooks are shown with up to ${inDigits(LIMITS.tableCells)} different texts.`);
    },
  });
  return strings;
}
