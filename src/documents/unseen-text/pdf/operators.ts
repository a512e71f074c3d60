// pdf.js parses a page into a list of operators, with fonts, colour spaces and forms resolved.
import type { PDFPageProxy } from 'pdfjs-dist/legacy/build/pdf.mjs';
import { type Box, IDENTITY, type Matrix, multiply } from './geometry.ts';
import type { DecodedImage } from './image.ts';
import type { Mark } from './marks.ts';
import { Painter } from './painter.ts';
import type { OperatorName } from './pdfjs.ts';
import { type Font, moveLine, type ShownGlyphs, startLine } from './text-state.ts';

export interface Document {
  names: ReadonlyMap<number, OperatorName>;
  isLayerOn(layer: unknown): boolean;
}

/** pdf.js's `AnnotationMode.DISABLE`. Comments and form fields lie over the page, and are pointed out apart. */
const WITHOUT_ANNOTATIONS = 0;

export async function marksOf(page: PDFPageProxy, document: Document): Promise<Mark[]> {
  const { fnArray, argsArray } = await page.getOperatorList({ annotationMode: WITHOUT_ANNOTATIONS });
  const painter = new Painter();
  const resources = new Map<string, unknown>();
  const handlers = handlersFor(painter, resources, document);
  for (const [index, code] of fnArray.entries()) {
    const name = document.names.get(code);
    const operands = (argsArray[index] ?? []) as never[];
    if (name === 'dependency') for (const id of operands) resources.set(id, await resourceOf(page, id));
    else if (name) handlers[name]?.(...operands);
  }
  return painter.marks;
}

function resourceOf(page: PDFPageProxy, id: string): Promise<unknown> {
  return new Promise((resolve) => void (id.startsWith('g_') ? page.commonObjs : page.objs).get(id, resolve));
}

type Handlers = Partial<Record<OperatorName, (...operands: never[]) => unknown>>;

/* eslint-disable @typescript-eslint/no-confusing-void-expression -- a table is easier to read at a line an entry */
function handlersFor(painter: Painter, resources: Map<string, unknown>, document: Document): Handlers {
  const set = (changes: Partial<Painter['state']>): unknown => Object.assign(painter.state, changes);
  const setFont = (id: string, fontSize: number): unknown =>
    set({ font: (resources.get(id) as Font | null) ?? {}, fontSize });
  const parameters: Partial<Record<string, (value: never) => unknown>> = {
    LW: (lineWidth: number) => set({ lineWidth }),
    ca: (fillOpacity: number) => set({ fillOpacity }),
    CA: (strokeOpacity: number) => set({ strokeOpacity }),
    BM: (mode: string) => set({ isBlended: mode !== 'source-over' }),
    SMask: (isMasked: boolean) => set({ isMasked }),
    Font: ([id, size]: [string, number]) => setFont(id, size),
  };
  return {
    save: () => painter.save(),
    restore: () => painter.restore(),
    transform: (...matrix: Matrix) => set({ transform: multiply(painter.state.transform, matrix) }),
    setGState: (entries: [string, never][]) => entries.map(([key, value]) => parameters[key]?.(value)),
    setLineWidth: (lineWidth: number) => set({ lineWidth }),
    setFillRGBColor: (digits: string) => painter.setColour('fill', digits),
    setStrokeRGBColor: (digits: string) => painter.setColour('stroke', digits),
    setFillColorN: () => painter.setColour('fill'),
    setStrokeColorN: () => painter.setColour('stroke'),
    setFillTransparent: () => painter.setColour('fill'),
    setStrokeTransparent: () => painter.setColour('stroke'),

    paintFormXObjectBegin: (matrix: Matrix | null, box: Box | null) => painter.beginForm(matrix, box),
    paintFormXObjectEnd: () => painter.restore(),
    beginGroup: ({ smask }: { smask: unknown }) => painter.beginGroup(Boolean(smask)),
    endGroup: () => painter.restore(),
    beginMarkedContent: () => painter.layers.push(true),
    beginMarkedContentProps: (tag: string, layer: unknown) =>
      painter.layers.push(tag !== 'OC' || document.isLayerOn(layer)),
    endMarkedContent: () => painter.layers.pop(),

    clip: () => (painter.clipRule = { evenOdd: false }),
    eoClip: () => (painter.clipRule = { evenOdd: true }),
    constructPath: (painting: number, [path]: [ArrayLike<number> | null]) =>
      painter.path(document.names.get(painting) ?? '', path ?? []),
    shadingFill: () => painter.gradient(),
    paintImageXObject: (id: string) => painter.image(resources.get(id) as DecodedImage | null),
    paintInlineImageXObject: (image: DecodedImage) => painter.image(image),
    paintImageMaskXObject: () => painter.image(),
    paintSolidColorImageMask: () => painter.image(),

    beginText: () => startLine(painter.state, IDENTITY),
    setTextMatrix: (matrix: Matrix) => startLine(painter.state, matrix),
    moveText: (x: number, y: number) => moveLine(painter.state, x, y),
    setLeadingMoveText: (x: number, y: number) => {
      set({ leading: -y });
      moveLine(painter.state, x, y);
    },
    nextLine: () => moveLine(painter.state, 0, -painter.state.leading),
    setLeading: (leading: number) => set({ leading }),
    setFont,
    setCharSpacing: (characterSpacing: number) => set({ characterSpacing }),
    setWordSpacing: (wordSpacing: number) => set({ wordSpacing }),
    setHScale: (percent: number) => set({ horizontalScale: percent / 100 }),
    setTextRise: (rise: number) => set({ rise }),
    setTextRenderingMode: (renderingMode: number) => set({ renderingMode }),
    showText: (glyphs: ShownGlyphs) => painter.text(glyphs),
  };
}
