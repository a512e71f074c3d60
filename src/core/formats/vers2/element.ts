import { squeezed } from './spacing.ts';

/** Known by its name as written, prefix and all, as the DTD knows it. The namespaces are declared where nothing signs them. */
export interface Element {
  name: string;
  attributes: [string, string][];
  parent: Element | undefined;
  children: Element[];
  /** Empty for a document's data, which is never held. */
  text: string;
  /** Where its start tag begins in the file, and where its end tag ends. */
  start: number;
  end: number;
}

export const ROOT = 'vers:VERSEncapsulatedObject';
export const ORIGINAL = 'vers:OriginalVEO';
export const SIGNATURE_BLOCK = 'vers:SignatureBlock';
export const LOCK_BLOCK = 'vers:LockSignatureBlock';
export const SIGNED_OBJECT = 'vers:SignedObject';
export const DOCUMENT_DATA = 'vers:DocumentData';

/** Follows the first child of each name. */
export function childOf(element: Element | undefined, ...names: string[]): Element | undefined {
  return names.reduce((parent, wanted) => parent?.children.find(({ name }) => name === wanted), element);
}

export function childrenOf(element: Element, wanted: string): Element[] {
  return element.children.filter(({ name }) => name === wanted);
}

export function attributeOf({ attributes }: Element, wanted: string): string | undefined {
  const value = attributes.find(([name]) => name === wanted)?.[1];
  return value === undefined ? undefined : squeezed(value);
}

/** On one line, as it is shown. */
export function textOf(element: Element | undefined): string {
  return element?.text.replace(/[ \t\r\n]+/g, ' ').trim() ?? '';
}

export function* descendantsOf(element: Element): Generator<Element> {
  const waiting = [element];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    yield next;
    for (const child of [...next.children].reverse()) waiting.push(child);
  }
}
