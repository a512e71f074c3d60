import type { Point } from './geometry.ts';
import type { Ink } from './marks.ts';

/** As pdf.js decodes one. `kind` is 1 for a bit a pixel, 2 for RGB and 3 for RGBA. */
export interface DecodedImage {
  width: number;
  height: number;
  kind?: number;
  data?: Uint8Array | Uint8ClampedArray | null;
}

export const UNKNOWN_INK: Ink = { colour: undefined, opacity: 1 };

/** `point` is in the unit square that the image fills. */
export function pixelAt(image: DecodedImage | null | undefined, [x, y]: Point): Ink {
  if (!image?.data || !image.kind) return UNKNOWN_INK;
  const { width, height, kind, data } = image;
  const [column, row] = [Math.floor(x * width), Math.floor((1 - y) * height)];
  if (!(column >= 0 && column < width && row >= 0 && row < height)) return { colour: undefined, opacity: 0 };
  if (kind === 1) {
    const grey = (data[row * Math.ceil(width / 8) + (column >> 3)] ?? 0) & (0x80 >> (column & 7)) ? 255 : 0;
    return { colour: [grey, grey, grey], opacity: 1 };
  }
  const start = (row * width + column) * (kind + 1);
  const [red = 0, green = 0, blue = 0, alpha = 255] = data.subarray(start, start + kind + 1);
  return { colour: [red, green, blue], opacity: alpha / 255 };
}
