// What a visible signature shows. Helvetica needs no embedding, but has only Western letters.
import { type PDFRef, StandardFontEmbedder, StandardFonts } from '@cantoo/pdf-lib';
import type { Rectangle } from '../../choices.ts';
import { inherited, type Page } from '../file/pages.ts';
import { asNumber, CONTEXT } from '../file/values.ts';
import type { Update } from './update.ts';

const LARGEST_TYPE = 11;
const LEADING = 1.25;
/** By the page's quarter turns, so that the text stands upright when the page is shown. */
const TURNS = [
  [1, 0, 0, 1],
  [0, 1, -1, 0],
  [-1, 0, 0, -1],
  [0, -1, 1, 0],
];

export function addAppearance(
  update: Update,
  lines: readonly string[],
  [left, bottom, right, top]: Rectangle,
  page: Page | undefined,
): PDFRef {
  const rotation = asNumber(page && inherited(update.revision, page.lineage, 'Rotate')) ?? 0;
  const turns = Math.round(rotation / 90) & 3;
  const [width, height] = turns % 2 ? [top - bottom, right - left] : [right - left, top - bottom];
  const font = { Type: 'Font', Subtype: 'Type1', BaseFont: 'Helvetica', Encoding: 'WinAnsiEncoding' };
  const isShown = width > 0 && height > 0;
  return update.addStream(
    CONTEXT.obj({
      Type: 'XObject',
      Subtype: 'Form',
      BBox: [0, 0, width, height],
      Matrix: [...(TURNS[turns] ?? []), 0, 0],
      Resources: isShown ? { Font: { Text: update.add(CONTEXT.obj(font)) } } : {},
    }),
    Buffer.from(isShown ? drawing(lines, width, height) : ''),
  );
}

/** A frame, and the lines in the largest type that fits. */
function drawing(lines: readonly string[], width: number, height: number): string {
  const font = StandardFontEmbedder.for(StandardFonts.Helvetica as never);
  const canShow = (text: string): boolean =>
    Array.from(text).every((letter) => font.encoding.canEncodeUnicodeCodePoint(letter.codePointAt(0) ?? 0));
  const spelled = (letter: string): string =>
    [letter, letter.normalize('NFKD').replace(/\p{M}/gu, '')].find(canShow) ?? '?';
  const shown = lines.map((line) => Array.from(line.normalize(), spelled).join(''));
  // Letter by letter, since the text is drawn without kerning.
  const widthOf = (line: string): number =>
    Array.from(line).reduce((sum, letter) => sum + font.widthOfTextAtSize(letter, 1), 0);
  const margin = Math.min(4, width / 10, height / 10);
  const size = Math.min(
    LARGEST_TYPE,
    (height - 2 * margin) / (shown.length * LEADING),
    (width - 2 * margin) / Math.max(...shown.map(widthOf)),
  );
  const numbers = (...values: number[]): string => values.map((value) => value.toFixed(2)).join(' ');
  const firstLineTop = (height + shown.length * size * LEADING) / 2 + size * (LEADING - 1);
  return [
    `q 0.4 G 0.75 w ${numbers(1, 1, width - 2, height - 2)} re S Q`,
    `BT 0 g /Text ${numbers(size)} Tf ${numbers(size * LEADING)} TL ${numbers(margin, firstLineTop)} Td`,
    ...shown.map((line) => `T* ${font.encodeText(line).toString()} Tj`),
    'ET',
  ].join('\n');
}
