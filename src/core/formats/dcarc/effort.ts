import zlib from 'node:zlib';
import { WINDOW_SIZE } from './compressibility.ts';

type Effort = Pick<zlib.ZlibOptions, 'level' | 'strategy'>;

/** What other ZIP tools use. It takes twice as long as `LAZY`. */
const USUAL: Effort = { level: 6 };
/** The lowest level that matches lazily. */
const LAZY: Effort = { level: 4 };
/** Passing over short matches makes tables of figures a tenth smaller, and prose a little larger. */
const FILTERED: Effort = { ...LAZY, strategy: zlib.constants.Z_FILTERED };
/** A third faster than `LAZY`, and about 15% larger than `USUAL`. */
const QUICK: Effort = { level: 2 };

/** Of the size that `USUAL` gives. Below the first there is room to hurry, and the second is not to be passed. */
const LEAST_SIZE = 1.07;
const MOST_SIZE = 1.09;
const SAMPLE_SIZE = 16 << 10;
const BLOCKS_FOR_SAMPLE = 8;
/** What a sample still counts for after the next. */
const FADING = 0.8;
/** Nobody waits for a short file, and its few samples say too little. */
const BLOCKS_BEFORE_HURRY = 32;

/** Chooses for each block of a stream the least effort that keeps the whole within a tenth of its usual size. */
export class EffortPlan {
  /** What each effort made of the recent samples. */
  readonly #sizes = new Map([USUAL, LAZY, FILTERED, QUICK].map((effort) => [effort, 0]));
  #blocks = 0;
  #otherDue = 0;

  next(block: Buffer): Effort {
    if (block.length < WINDOW_SIZE + SAMPLE_SIZE) return USUAL;
    if (this.#blocks++ % BLOCKS_FOR_SAMPLE === 0) this.#sample(block);
    const main = this.#size(FILTERED) < this.#size(LAZY) ? FILTERED : LAZY;
    const [other, share] = this.#admixture(this.#size(main));
    this.#otherDue += share;
    if (this.#otherDue < 1) return main;
    this.#otherDue--;
    return other;
  }

  /** Another effort, and the share of the blocks that must get it to bring `size` between the bounds. */
  #admixture(size: number): [Effort, number] {
    const usual = this.#size(USUAL);
    if (size > MOST_SIZE * usual) return [USUAL, (size - MOST_SIZE * usual) / (size - usual)];
    const room = this.#blocks > BLOCKS_BEFORE_HURRY ? LEAST_SIZE * usual - size : 0;
    return [QUICK, room > 0 ? room / Math.max(this.#size(QUICK) - size, room) : 0];
  }

  #sample(block: Buffer): void {
    const sample = block.subarray(-SAMPLE_SIZE);
    const dictionary = block.subarray(-SAMPLE_SIZE - WINDOW_SIZE, -SAMPLE_SIZE);
    const tried = [...this.#sizes.keys()].map(
      (effort) => [effort, zlib.deflateRawSync(sample, { ...effort, dictionary }).length] as const,
    );
    // An embedded picture is the same size at any effort, and would outweigh the text around it.
    if (tried.every(([, size]) => size > SAMPLE_SIZE / 2)) return;
    for (const [effort, size] of tried) this.#sizes.set(effort, FADING * this.#size(effort) + size);
  }

  #size(effort: Effort): number {
    return this.#sizes.get(effort) ?? 0;
  }
}
