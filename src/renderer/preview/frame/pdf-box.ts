import type { PDFDocumentProxy } from 'pdfjs-dist/legacy/build/pdf.mjs';
import type { Rectangle } from '../../../contract/bridge.ts';

export type Viewport = ReturnType<Awaited<ReturnType<PDFDocumentProxy['getPage']>>['getViewport']>;

/** In points, on the page as it is shown: from its top left corner, after any rotation. */
export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

const USUAL = { width: 216, height: 54, margin: 54 };

/** Bottom right. */
export function usualBox(viewport: Viewport): Box {
  const [width, height] = [
    Math.min(USUAL.width, viewport.width / 2),
    Math.min(USUAL.height, viewport.height / 2),
  ];
  const [x, y] = [viewport.width - width - USUAL.margin, viewport.height - height - USUAL.margin];
  return within({ x, y, width, height }, viewport);
}

/** A point inside the edge, so that rounding cannot take it over. */
export function within(box: Box, { width, height }: Viewport): Box {
  const clamp = (value: number, most: number): number => Math.max(Math.min(value, most - 1), 1);
  return { ...box, x: clamp(box.x, width - box.width), y: clamp(box.y, height - box.height) };
}

export function boxOf([left, bottom, right, top]: Rectangle, viewport: Viewport): Box {
  const [x, y, farX, farY] = ordered([
    viewport.convertToViewportPoint(left, bottom),
    viewport.convertToViewportPoint(right, top),
  ]);
  return { x, y, width: farX - x, height: farY - y };
}

export function rectangleOf({ x, y, width, height }: Box, viewport: Viewport): Rectangle {
  return ordered([viewport.convertToPdfPoint(x, y), viewport.convertToPdfPoint(x + width, y + height)]);
}

function ordered(corners: unknown[]): Rectangle {
  const [[x1, y1], [x2, y2]] = corners as [[number, number], [number, number]];
  return [Math.min(x1, x2), Math.min(y1, y2), Math.max(x1, x2), Math.max(y1, y2)];
}
