// What the window and the sandboxed frame tell each other. The frame's words are never shown: only these codes.
import type { Concern, Rectangle } from '../../../contract/bridge.ts';

export const VIEWER_URL = 'sealbench://viewer/viewer.html';
export const MAX_PAGES = 5000;

/** Where a PDF's signature will appear. With no rectangle, the frame chooses one and tells of it. */
export interface Marker {
  page: number;
  rectangle?: Rectangle;
  isMovable: boolean;
}

export type ToFrame =
  | { kind: 'pdf' | 'docx'; bytes: Uint8Array<ArrayBuffer> }
  | { zoom: number }
  | { marker: Marker | null }
  | { focus: 'marker' };

export type FromFrame =
  | { event: 'ready' | 'locked' | 'damaged' | 'page-failed' | 'text-omitted' | 'dragging' }
  | { event: 'shown'; pages: number }
  | { event: 'scrolled'; page: number }
  | { event: 'placed'; page: number; rectangle: Rectangle }
  | { event: 'found'; concern: Concern };

export function tell(message: FromFrame): void {
  window.parent.postMessage(message, 'sealbench://app');
}
