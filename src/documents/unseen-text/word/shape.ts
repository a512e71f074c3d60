import type { Attributes } from '../../office/package.ts';
import { colourOf, WHITE } from '../colour.ts';
import { type Fill, pointsOf, type Theme } from './formatting.ts';

const EMU_PER_POINT = 12_700;

/** A drawing or a text box, in DrawingML or in the older VML. Lengths are in points. */
export class Shape {
  /** Undefined where it has none of its own. */
  fill: Fill | undefined;
  isFloating = false;
  x = 0;
  y = 0;
  width = 0;
  height = 0;
  /** Groups and pictures have parts that may lie behind a text box's words. */
  #hasParts = false;

  get paints(): boolean {
    return this.#hasParts || (this.fill !== undefined && this.fill !== 'none');
  }

  get ground(): Fill {
    return this.fill === undefined || this.fill === 'none'
      ? this.#hasParts
        ? 'unknown'
        : 'none'
      : this.fill;
  }

  open(path: readonly string[], name: string, attributes: Attributes, theme: Theme): void {
    const [grandparent, parent] = path.slice(-2);
    const { val, style } = attributes;
    if (name === 'anchor') this.isFloating = true;
    else if (name === 'extent')
      [this.width = 0, this.height = 0] = [attributes.cx, attributes.cy].map((length) =>
        pointsOf(length, EMU_PER_POINT),
      );
    else if (['wgp', 'wpc', 'pic', 'group', 'imagedata'].includes(name)) this.#hasParts = true;
    else if (name === 'wsp') this.fill = undefined;
    else if (parent === 'spPr' && name.endsWith('Fill')) this.fill = name === 'noFill' ? 'none' : 'unknown';
    else if (grandparent === 'spPr' && parent === 'solidFill')
      this.fill = (name === 'schemeClr' ? theme.get(val ?? '') : colourOf(val)) ?? 'unknown';
    // A tint, a shade or transparency.
    else if (path.at(-3) === 'spPr' && grandparent === 'solidFill') this.fill = 'unknown';
    else if (name === 'fillRef' && attributes.idx !== '0') this.fill ??= 'unknown';
    else if (name === 'fill' && (attributes.type ?? attributes.opacity)) this.fill = 'unknown';
    else if (style !== undefined && name !== 'textbox' && name !== 'textpath')
      this.#openVml(style, attributes, parent === 'pict');
  }

  text(path: readonly string[], text: string): void {
    if (path.at(-1) === 'posOffset')
      this[path.at(-2) === 'positionH' ? 'x' : 'y'] = pointsOf(text, EMU_PER_POINT) ?? 0;
  }

  #openVml(style: string, { filled, fillcolor }: Attributes, isOutermost: boolean): void {
    const fill =
      fillcolor === undefined || fillcolor.startsWith('white') ? WHITE : colourOf(fillcolor.split(' ')[0]);
    this.fill = filled?.startsWith('f') ? 'none' : (fill ?? 'unknown');
    if (!isOutermost) return;
    const length = (name: string): number =>
      pointsOf(new RegExp(`(?:^|;)\\s*${name}:([^;]+)`).exec(style)?.[1], 4 / 3) ?? 0;
    this.isFloating = style.includes('absolute');
    [this.x, this.y, this.width, this.height] = [
      length('margin-left'),
      length('margin-top'),
      length('width'),
      length('height'),
    ];
  }
}
