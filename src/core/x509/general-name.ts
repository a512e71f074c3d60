import { type Asn1Node, childrenOf, contentOf, tagOf } from '../asn1/asn1.ts';
import { type Name, nameKey, readName } from './name.ts';

export const FORM = { email: 1, dns: 2, directory: 4, uri: 6, ip: 7 } as const;

export interface GeneralName {
  form: number;
  /** The value's bytes as Latin-1, or a directory name's key. */
  text: string;
  directory?: Name;
}

export function readGeneralName(node: Asn1Node | undefined): GeneralName {
  const form = node && tagOf(node);
  if (!node || form === undefined) throw new Error('a general name is malformed');
  if (form === FORM.directory) return directoryName(readName(childrenOf(node)[0]));
  return { form, text: contentOf(node).toString('latin1') };
}

export function readGeneralNames(node: Asn1Node): GeneralName[] {
  return childrenOf(node).map(readGeneralName);
}

export function directoryName(directory: Name): GeneralName {
  return { form: FORM.directory, text: nameKey(directory), directory };
}

export function shareAName(some: readonly GeneralName[], others: readonly GeneralName[]): boolean {
  // Only a URI's scheme and host ignore case.
  const key = ({ form, text }: GeneralName): string =>
    `${form}:${form === FORM.uri ? text.replace(/^[^/]*\/\/[^/]*/, (origin) => origin.toLowerCase()) : text}`;
  const keys = new Set(some.map(key));
  return others.some((name) => keys.has(key(name)));
}

export function webAddresses(names: readonly GeneralName[]): string[] {
  return names
    .filter(({ form, text }) => form === FORM.uri && /^https?:\/\//i.test(text))
    .map(({ text }) => text);
}
