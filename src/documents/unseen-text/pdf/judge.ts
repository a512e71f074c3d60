import { blend, type Colour, lookAlike, WHITE } from '../colour.ts';
import { MIN_READABLE_SIZE, type UnseenReason } from '../passages.ts';
import { areaOf, type Box, encloses, holds, intersect, overlap, type Point } from './geometry.ts';
import type { Area, Glyph, Mark, TextRun } from './marks.ts';

export interface JudgedText {
  text: string;
  reason: UnseenReason | undefined;
}

interface Layers {
  under: Area[];
  over: Area[];
}

/** Of a page, that pictures must fill for it to be a scan. */
const MIN_SCAN_SHARE = 0.6;
const MIN_OPACITY = 0.04;

/** Each glyph of a page in turn, with why it cannot be seen. `unit` is the page's own unit, in points. */
export function judgePage(marks: readonly Mark[], page: Box, unit: number): JudgedText[] {
  const judged: JudgedText[] = [];
  let end: Point | undefined;
  for (const [index, run] of marks.entries()) {
    if (run.kind !== 'text') continue;
    const layers = layersAround(marks, index, run.box);
    const start = run.glyphs[0]?.points[1];
    if (start && end && Math.hypot(start[0] - end[0], start[1] - end[1]) > 0.4 * run.size)
      judged.push({ text: ' ', reason: undefined });
    end = run.glyphs.at(-1)?.points[2];
    for (const glyph of run.glyphs) {
      const isOnPage = glyph.points.some((point) => holds(page, point));
      judged.push({ text: glyph.text, reason: isOnPage ? reasonFor(glyph, run, layers, unit) : 'off-page' });
    }
  }
  return isScan(marks, page, judged) ? judged.filter(({ reason }) => reason === 'off-page') : judged;
}

function layersAround(marks: readonly Mark[], place: number, box: Box): Layers {
  const layers: Layers = { under: [], over: [] };
  marks.forEach((mark, index) => {
    if (mark.kind !== 'text' && overlap(mark.box, box)) layers[index < place ? 'under' : 'over'].push(mark);
  });
  return layers;
}

function reasonFor(
  { points }: Glyph,
  run: TextRun,
  { under, over }: Layers,
  unit: number,
): UnseenReason | undefined {
  const inks = run.inks.filter(({ opacity }) => opacity >= MIN_OPACITY);
  if (inks.length === 0)
    return [...under, ...over].some((area) => standsFor(area, run)) ? undefined : 'transparent';
  if (run.size * unit < MIN_READABLE_SIZE) return 'tiny';
  if (points.every((point) => over.some((area) => hides(area, point)))) return 'covered';
  const blendsIn = (point: Point): boolean => {
    const ground = groundAt(under, point);
    return inks.every(
      ({ colour, opacity }) => ground && colour && lookAlike(blend(colour, opacity, ground), ground),
    );
  };
  // A picture on top may be of the same words.
  return points.every(blendsIn) && !over.some(({ kind }) => kind === 'image') ? 'same-colour' : undefined;
}

/** Words in a picture, or drawn as outlines, get unpainted text so that they can be searched. */
function standsFor({ kind, box }: Area, { size }: TextRun): boolean {
  const height = box[3] - box[1];
  return kind === 'image' || (height > size / 4 && height < size * 1.1);
}

function covers({ box, outlines }: Area, point: Point): boolean {
  return holds(box, point) && outlines.every((outline) => encloses(outline, point));
}

function hides(area: Area, point: Point): boolean {
  if (area.kind !== 'shape' || !covers(area, point)) return false;
  const { colour, opacity } = area.inkAt(point);
  return colour !== undefined && opacity > 1 - MIN_OPACITY;
}

/** Undefined where it cannot be told. */
function groundAt(under: readonly Area[], point: Point): Colour | undefined {
  let ground: Colour | undefined = WHITE;
  for (const area of under) {
    if (!covers(area, point)) continue;
    const { colour, opacity } = area.inkAt(point);
    if (opacity >= 1) ground = colour;
    else if (opacity > 0) ground = colour && ground && blend(colour, opacity, ground);
  }
  return ground;
}

/** Recognition programs hide their text in several ways, and give specks a tiny size. */
function isScan(marks: readonly Mark[], page: Box, judged: readonly JudgedText[]): boolean {
  const pictured = marks.reduce(
    (sum, { kind, box }) => sum + (kind === 'image' ? areaOf(intersect(box, page)) : 0),
    0,
  );
  if (pictured < MIN_SCAN_SHARE * areaOf(page)) return false;
  const lastPicture = marks.findLastIndex(({ kind }) => kind === 'image');
  const isOnTop = (mark: Mark, index: number): boolean =>
    mark.kind === 'text' &&
    index > lastPicture &&
    mark.inks.some(({ colour }) => !colour || !lookAlike(colour, WHITE));
  const printed = marks
    .filter(isOnTop)
    .reduce((sum, mark) => sum + (mark.kind === 'text' ? mark.glyphs.length : 0), 0);
  return printed < judged.length / 4;
}
