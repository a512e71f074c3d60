// What an encoding's metadata says of its vers:DocumentData.
import { childOf, descendantsOf, type Element } from './element.ts';
import { squeezed } from './spacing.ts';

/** The DTD puts it just before the data. */
function encodingMetadataOf({ parent }: Element): Element | undefined {
  const before = parent?.children.at(-2);
  return before?.name === 'vers:EncodingMetadata' ? before : undefined;
}

export function isBase64(data: Element): boolean {
  const metadata = encodingMetadataOf(data);
  const accounts = [childOf(metadata, 'vers:FileEncoding'), childOf(metadata, 'vers:FileRendering')];
  const texts = accounts
    .flatMap((account) => (account ? [...descendantsOf(account)] : []))
    .map(({ text }) => squeezed(text));
  return texts.length === 0 || texts.some((text) => /b(?:ase-?)?64/i.test(text));
}

/** The stored name, or else one made from the document's number and its rendering keywords. */
export function fileNameOf(data: Element, number: number): string {
  const metadata = encodingMetadataOf(data);
  const stored = childOf(metadata, 'vers:SourceFileIdentifier')?.text.trim();
  if (stored) return stored;
  const keywords = squeezed(childOf(metadata, 'vers:FileRendering', 'vers:RenderingKeywords')?.text ?? '');
  return `document-${number}${keywords.match(/\.(?!b64)\w{1,10}/g)?.at(-1) ?? '.bin'}`;
}
