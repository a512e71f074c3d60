import zlib from 'node:zlib';
import { WINDOW_SIZE } from './compressibility.ts';
import { isKernel, type Kernel } from './kernel.ts';
import { quickDeflate } from './quick.ts';

/** How zlib is to compress a block, or the kernel for `quickDeflate`. */
export type Effort = Pick<zlib.ZlibOptions, 'level' | 'strategy'> | Kernel;

/** What other ZIP tools use. It takes twice as long as `LAZY`. */
const USUAL: Effort = { level: 6 };
/** The lowest level that matches lazily. */
const LAZY: Effort = { level: 4 };
/** Passing over short matches makes tables of figures a tenth smaller, and prose a little larger. */
const FILTERED: Effort = { ...LAZY, strategy: zlib.constants.Z_FILTERED };

/** Of the size that `USUAL` gives. Below the first there is room to hurry, and the second is not to be passed. */
const MIN_SIZE = 1.07;
const MAX_SIZE = 1.09;
const SAMPLE_SIZE = 16 << 10;
const BLOCKS_FOR_SAMPLE = 8;
/** What a sample still counts for after the next. */
const FADING = 0.8;
/** Nobody waits for a short file, and its few samples say too little. */
const BLOCKS_BEFORE_HURRY = 8;
/** Roughly what a block costs: in zlib, in `quickDeflate`, and in reading and writing it. */
const COST = { zlib: 10, quick: 2, handling: 1 };

/** Chooses for each block of a stream the least effort that keeps the whole within a tenth of its usual size. */
export class EffortPlan {
  /** What each effort made of the recent samples. */
  readonly #sizes: Map<Effort, number>;
  readonly #quick: Kernel | null;
  /** `quickDeflate` runs on this thread, and more of it would leave the other cores idle. */
  readonly #mostQuickShare: number;
  #blocks = 0;
  #otherDue = 0;

  constructor(cores: number, quick: Kernel | null) {
    this.#sizes = new Map([USUAL, LAZY, FILTERED, ...(quick ? [quick] : [])].map((effort) => [effort, 0]));
    this.#quick = quick;
    const others = cores - 1;
    this.#mostQuickShare =
      Math.max(COST.zlib - others * COST.handling, 0) / (COST.zlib + others * COST.quick);
  }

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
    if (size > MAX_SIZE * usual) return [USUAL, (size - MAX_SIZE * usual) / (size - usual)];
    const room = MIN_SIZE * usual - size;
    if (!this.#quick || room <= 0 || this.#blocks <= BLOCKS_BEFORE_HURRY) return [USUAL, 0];
    const share = room / Math.max(this.#size(this.#quick) - size, room);
    return [this.#quick, Math.min(share, this.#mostQuickShare)];
  }

  #sample(block: Buffer): void {
    const sample = block.subarray(-WINDOW_SIZE - SAMPLE_SIZE);
    const tried = [...this.#sizes.keys()].map((effort) => [effort, sizeOfEnd(sample, effort)] as const);
    // An embedded picture is the same size at any effort, and would outweigh the text around it.
    if (tried.every(([, size]) => size > SAMPLE_SIZE / 2)) return;
    for (const [effort, size] of tried) this.#sizes.set(effort, FADING * this.#size(effort) + size);
  }

  #size(effort: Effort): number {
    return this.#sizes.get(effort) ?? 0;
  }
}

/** What is made of the bytes that follow a full window. */
function sizeOfEnd(sample: Buffer, effort: Effort): number {
  if (isKernel(effort)) return quickDeflate(effort, sample, WINDOW_SIZE).length;
  const dictionary = sample.subarray(0, WINDOW_SIZE);
  return zlib.deflateRawSync(sample.subarray(WINDOW_SIZE), { ...effort, dictionary }).length;
}
