import { BLACK, type Colour, colourOf } from '../colour.ts';
import {
  apply,
  type Box,
  boxAround,
  EVERYWHERE,
  IDENTITY,
  intersect,
  invert,
  type Matrix,
  multiply,
  type Outline,
  polygonsOf,
  transformed,
} from './geometry.ts';
import { type DecodedImage, pixelAt, UNKNOWN_INK } from './image.ts';
import type { Area, Ink, Mark } from './marks.ts';
import { FIRST_TEXT_STATE, placeGlyphs, type ShownGlyphs, type TextState } from './text-state.ts';

interface GraphicsState extends TextState {
  transform: Matrix;
  clipBox: Box;
  clips: readonly Outline[];
  fill: Colour | undefined;
  stroke: Colour | undefined;
  fillOpacity: number;
  strokeOpacity: number;
  lineWidth: number;
  isBlended: boolean;
  isMasked: boolean;
  /** What the groups round it do to all that is painted. */
  group: { opacity: number; isPlain: boolean; isMask: boolean };
}

/** In points. A thinner line is a rule, and no ground for text. */
const MIN_BAND_WIDTH = 4;

/** Keeps PDF's graphics state, and notes each mark in place of drawing it. */
export class Painter {
  readonly marks: Mark[] = [];
  state: GraphicsState = {
    ...FIRST_TEXT_STATE,
    transform: IDENTITY,
    clipBox: EVERYWHERE,
    clips: [],
    fill: BLACK,
    stroke: BLACK,
    fillOpacity: 1,
    strokeOpacity: 1,
    lineWidth: 1,
    isBlended: false,
    isMasked: false,
    group: { opacity: 1, isPlain: true, isMask: false },
  };
  /** For each open piece of marked content, whether its layer is on. */
  readonly layers: boolean[] = [];
  /** Set where the next path also clips. */
  clipRule: Pick<Outline, 'evenOdd'> | undefined;
  readonly #saved: GraphicsState[] = [];

  save(): void {
    this.#saved.push({ ...this.state });
  }

  restore(): void {
    this.state = this.#saved.pop() ?? this.state;
  }

  setColour(which: 'fill' | 'stroke', digits?: string): void {
    this.state[which] = colourOf(digits);
  }

  beginForm(matrix: Matrix | null, box: Box | null): void {
    this.save();
    const { state } = this;
    state.transform = multiply(state.transform, matrix ?? IDENTITY);
    if (box) state.clipBox = intersect(state.clipBox, transformed(box, state.transform));
  }

  beginGroup(isMask: boolean): void {
    const { colour, opacity } = this.#ink(BLACK, this.state.fillOpacity);
    const group = { opacity, isPlain: colour !== undefined, isMask: isMask || this.state.group.isMask };
    this.save();
    Object.assign(this.state, { group, fillOpacity: 1, strokeOpacity: 1, isBlended: false, isMasked: false });
  }

  /** `painting` is the operator's name in pdf.js, such as `eoFillStroke`. */
  path(painting: string, path: ArrayLike<number>): void {
    const { state } = this;
    const polygons = polygonsOf(path, state.transform);
    const box = boxAround(polygons.flat());
    if (/fill/i.test(painting)) {
      const ink = this.#ink(state.fill, state.fillOpacity);
      this.#addArea('shape', box, () => ink, {
        polygons,
        evenOdd: /eo/i.test(painting.replace('close', '')),
      });
    }
    const reach = (state.lineWidth * Math.hypot(state.transform[0], state.transform[1])) / 2;
    if (/stroke/i.test(painting) && 2 * reach >= MIN_BAND_WIDTH)
      this.#addArea(
        'shape',
        [box[0] - reach, box[1] - reach, box[2] + reach, box[3] + reach],
        () => UNKNOWN_INK,
      );
    if (this.clipRule) {
      state.clipBox = intersect(state.clipBox, box);
      state.clips = [...state.clips, { polygons, ...this.clipRule }];
      this.clipRule = undefined;
    }
  }

  gradient(): void {
    this.#addArea('shape', EVERYWHERE, () => UNKNOWN_INK);
  }

  /** With no image, it is one whose colours are not known. */
  image(image?: DecodedImage | null): void {
    const { transform, fillOpacity } = this.state;
    const [toImage, plain] = [invert(transform), this.#ink(BLACK, fillOpacity)];
    this.#addArea('image', transformed([0, 0, 1, 1], transform), (point) => {
      const { colour, opacity } = pixelAt(image, apply(toImage, point));
      return { colour: plain.colour && colour, opacity: opacity * plain.opacity };
    });
  }

  text(shown: ShownGlyphs): void {
    const { state } = this;
    const [fill, stroke] = [
      this.#ink(state.fill, state.fillOpacity),
      this.#ink(state.stroke, state.strokeOpacity),
    ];
    // Text that only clips is seen by what is painted through it.
    const inks = [[fill], [stroke], [fill, stroke], []][state.renderingMode] ?? [UNKNOWN_INK];
    this.#add({ kind: 'text', inks, ...placeGlyphs(state, shown, state.transform) });
  }

  #ink(colour: Colour | undefined, opacity: number): Ink {
    const { group, isBlended, isMasked } = this.state;
    return {
      colour: group.isPlain && !isBlended && !isMasked ? colour : undefined,
      opacity: opacity * group.opacity,
    };
  }

  #addArea(kind: Area['kind'], box: Box, inkAt: Area['inkAt'], outline?: Outline): void {
    const { clipBox, clips } = this.state;
    this.#add({ kind, box: intersect(box, clipBox), outlines: outline ? [outline, ...clips] : clips, inkAt });
  }

  #add(mark: Mark): void {
    if (!this.state.group.isMask && !this.layers.includes(false)) this.marks.push(mark);
  }
}
