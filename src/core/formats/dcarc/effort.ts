import zlib from 'node:zlib';
import { WINDOW_SIZE } from './compressibility.ts';

export type Effort = Pick<zlib.ZlibOptions, 'level' | 'strategy'>;

/** What other ZIP tools use. It takes twice as long as `LAZY`. */
const USUAL: Effort = { level: 6 };
/** The lowest level that matches lazily. */
const LAZY: Effort = { level: 4 };
/** Passing over short matches makes tables of figures a tenth smaller, and prose a little larger. */
const FILTERED: Effort = { ...LAZY, strategy: zlib.constants.Z_FILTERED };
/** A third faster than `LAZY`, and about 15% larger than `USUAL`. */
const QUICK: Effort = { level: 2 };

/** The aim is at most 1.10 times the size that `USUAL` gives. The rest is room for a sample's error. */
const SIZE_ALLOWANCE = 1.08;
const TRIAL_SIZE = 64 << 10;
const BLOCKS_FOR_TRIAL = 32;

/** Chooses for each block of a stream the least effort that keeps the whole near its usual size. */
export class EffortPlan {
  #blocks = 0;
  #careful = LAZY;
  #quickShare = 0;
  #quickDue = 0;

  next(block: Buffer): Effort {
    if (this.#blocks % BLOCKS_FOR_TRIAL === 0 && block.length >= 4 * TRIAL_SIZE) this.#try(block);
    this.#blocks++;
    this.#quickDue += this.#quickShare;
    if (this.#quickDue < 1) return this.#careful;
    this.#quickDue--;
    return QUICK;
  }

  #try(block: Buffer): void {
    const sample = block.subarray(-TRIAL_SIZE);
    const dictionary = block.subarray(-TRIAL_SIZE - WINDOW_SIZE, -TRIAL_SIZE);
    const sizeWith = (effort: Effort): number =>
      zlib.deflateRawSync(sample, { ...effort, dictionary }).length;
    const [lazy, filtered] = [sizeWith(LAZY), sizeWith(FILTERED)];
    this.#careful = filtered < lazy ? FILTERED : LAZY;
    // Nobody waits for a short file, and one sample says too little about it.
    if (this.#blocks === 0) return;
    const careful = Math.min(lazy, filtered);
    const room = SIZE_ALLOWANCE * sizeWith(USUAL) - careful;
    this.#quickShare = room > 0 ? room / Math.max(sizeWith(QUICK) - careful, room) : 0;
  }
}
