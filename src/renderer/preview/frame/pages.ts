import type { Marker } from './messages.ts';

/** A document that has been put into the frame. */
export interface Pages {
  count: number;
  /** Fits the pages to a width in pixels, and then enlarges them. */
  layOut(width: number, zoom: number): void;
  marker?: { show(marker: Marker | null): void; focus(): void };
}

/** Fitting a wide window must not make a letter page look like a poster. */
export const LARGEST_FIT = 1.25;
