import path from 'node:path';
import type { Progress } from '../core/base/task.ts';
import { visible } from '../core/base/text.ts';

const BAR_WIDTH = 24;
const REDRAW_MILLISECONDS = 100;
const CLEAR_LINE = '\r\x1b[K';
let drawnAt = 0;
let isDrawn = false;

/** Draws a bar on standard error, where that is a terminal. */
export function showProgress({ file, phase, done, total }: Progress): void {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb' || Date.now() - drawnAt < REDRAW_MILLISECONDS)
    return;
  const share = total === 0 ? 1 : done / total;
  const bar = '#'.repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '-');
  const line = `[${bar}] ${Math.floor(share * 100)
    .toString()
    .padStart(3)}% ${phase} `;
  // A wide character takes two columns, and a line that wraps cannot be redrawn.
  const room = Math.max(((process.stderr.columns || 80) - line.length - 1) / 2, 0);
  process.stderr.write(CLEAR_LINE + line + visible(path.basename(file)).slice(0, room));
  drawnAt = Date.now();
  isDrawn = true;
}

export function clearProgress(): void {
  if (isDrawn) process.stderr.write(CLEAR_LINE);
  isDrawn = false;
}
