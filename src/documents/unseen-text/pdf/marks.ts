// What a page's operators leave on it, in the order of painting and in the page's own coordinates.
import type { Colour } from '../colour.ts';
import type { Box, Outline, Point } from './geometry.ts';

export interface Ink {
  /** Undefined for a pattern, a gradient, a soft mask or a blend. */
  colour: Colour | undefined;
  opacity: number;
}

export interface Area {
  kind: 'shape' | 'image';
  box: Box;
  /** The area is where all of these meet: its own outline, and those that clip it. */
  outlines: readonly Outline[];
  inkAt(point: Point): Ink;
}

export interface Glyph {
  text: string;
  /** Its middle first, then others across it. */
  points: readonly [Point, ...Point[]];
}

export interface TextRun {
  kind: 'text';
  box: Box;
  glyphs: Glyph[];
  /** In points, as drawn. */
  size: number;
  /** Its fill, its stroke, both or neither. */
  inks: Ink[];
}

export type Mark = Area | TextRun;
