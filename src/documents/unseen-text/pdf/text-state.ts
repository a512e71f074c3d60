// Where glyphs fall: ISO 32000-1, 9.3 and 9.4.
import { apply, boxAround, IDENTITY, type Matrix, multiply, type Point } from './geometry.ts';
import type { Glyph, TextRun } from './marks.ts';

export interface Font {
  fontMatrix?: Matrix;
  isType3Font?: boolean;
  vertical?: boolean;
}

/** As pdf.js gives them. A number moves the next glyph back, in thousandths of the size. */
export type ShownGlyphs = (number | { unicode: string; width: number; isSpace: boolean } | null)[];

export interface TextState {
  font: Font;
  fontSize: number;
  characterSpacing: number;
  wordSpacing: number;
  horizontalScale: number;
  leading: number;
  rise: number;
  renderingMode: number;
  lineMatrix: Matrix;
  textMatrix: Matrix;
}

export const FIRST_TEXT_STATE: TextState = {
  font: {},
  fontSize: 0,
  characterSpacing: 0,
  wordSpacing: 0,
  horizontalScale: 1,
  leading: 0,
  rise: 0,
  renderingMode: 0,
  lineMatrix: IDENTITY,
  textMatrix: IDENTITY,
};

/** In thousandths of the size. A wider gap stands for a space. */
const MAX_KERNING = 200;
/** Text may be this many times narrower than it is tall, and still be read. */
const MAX_SQUEEZE = 4;

export function startLine(state: TextState, matrix: Matrix): void {
  state.lineMatrix = state.textMatrix = matrix;
}

export function moveLine(state: TextState, x: number, y: number): void {
  startLine(state, multiply(state.lineMatrix, [1, 0, 0, 1, x, y]));
}

/** Places the glyphs, and moves the state past them. */
export function placeGlyphs(
  state: TextState,
  shown: ShownGlyphs,
  transform: Matrix,
): Pick<TextRun, 'box' | 'glyphs' | 'size'> {
  const { font, fontSize, horizontalScale } = state;
  const toPage = multiply(multiply(transform, state.textMatrix), [horizontalScale, 0, 0, 1, 0, state.rise]);
  const unit = fontSize * (font.fontMatrix?.[0] ?? 0.001);
  // A Type 3 font's size means nothing, so its height is told from its widths.
  const widest = shown.reduce<number>(
    (most, item) => Math.max(most, typeof item === 'object' && item ? item.width : 0),
    0,
  );
  const height =
    font.isType3Font && widest > 0 ? Math.max(Math.abs(2 * widest * unit), fontSize / 100) : fontSize;

  const glyphs: Glyph[] = [];
  let advance = 0;
  const at = (along: number, up: number): Point =>
    apply(toPage, font.vertical ? [(up - 0.3) * height, -along] : [along, up * height]);
  for (const item of shown) {
    if (typeof item === 'number') {
      if (item < -MAX_KERNING) glyphs.push({ text: ' ', points: [at(advance, 0.3)] });
      advance -= (item * fontSize) / 1000;
    } else if (item) {
      const width = item.width * unit;
      const across = (share: number, up: number): Point => at(advance + share * width, up);
      glyphs.push({
        text: item.unicode,
        points: [
          across(0.5, 0.3),
          across(0.15, 0.05),
          across(0.85, 0.05),
          across(0.15, 0.6),
          across(0.85, 0.6),
        ],
      });
      advance += width + state.characterSpacing + (item.isSpace ? state.wordSpacing : 0);
    }
  }
  const [x, y] = font.vertical ? [0, -advance] : [advance * horizontalScale, 0];
  state.textMatrix = multiply(state.textMatrix, [1, 0, 0, 1, x, y]);
  const scale = Math.min(Math.hypot(toPage[2], toPage[3]), MAX_SQUEEZE * Math.hypot(toPage[0], toPage[1]));
  return { glyphs, box: boxAround(glyphs.flatMap(({ points }) => points)), size: Math.abs(height) * scale };
}
