/** Red, green and blue, from 0 to 255. */
export type Colour = readonly [number, number, number];

export const WHITE: Colour = [255, 255, 255];
export const BLACK: Colour = [0, 0, 0];

/** Of WCAG's ratio. Pale grey small print has 1.4, and a watermark about 1.2. */
const MIN_CONTRAST = 1.15;
/** Red on green can have no contrast in brightness, and still be read. */
const MIN_DIFFERENCE = 48;

/** From six hexadecimal digits. */
export function colourOf(digits: string | undefined): Colour | undefined {
  const [, ...parts] = /^#?(\w\w)(\w\w)(\w\w)$/.exec(digits?.trim() ?? '') ?? [];
  const [red = NaN, green = NaN, blue = NaN] = parts.map((part) => Number(`0x${part}`));
  return Number.isNaN(red + green + blue) ? undefined : [red, green, blue];
}

export function blend(over: Colour, opacity: number, under: Colour): Colour {
  const mix = (index: 0 | 1 | 2): number => over[index] * opacity + under[index] * (1 - opacity);
  return [mix(0), mix(1), mix(2)];
}

export function lookAlike(one: Colour, other: Colour): boolean {
  const ratio = (luminance(one) + 0.05) / (luminance(other) + 0.05);
  const difference = Math.max(...([0, 1, 2] as const).map((index) => Math.abs(one[index] - other[index])));
  return Math.max(ratio, 1 / ratio) < MIN_CONTRAST && difference < MIN_DIFFERENCE;
}

function luminance([red, green, blue]: Colour): number {
  const linear = (value: number): number =>
    value <= 10 ? value / 3294.6 : ((value / 255 + 0.055) / 1.055) ** 2.4;
  return 0.2126 * linear(red) + 0.7152 * linear(green) + 0.0722 * linear(blue);
}
