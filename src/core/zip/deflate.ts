import { availableParallelism } from 'node:os';
import { promisify } from 'node:util';
import zlib from 'node:zlib';
import { CHUNK_SIZE, release } from '../files/release.ts';
import { mayShrink, WINDOW_SIZE } from './compressibility.ts';

/**
 * Level 4 takes little over half the time of the usual 6. Passing over short matches wins back the size on tables
 * of figures, which reports are, and makes prose a little larger.
 */
const EFFORT = { level: 4, strategy: zlib.constants.Z_FILTERED };
/** Results leave in order, so cores would idle behind a slow block if none were queued. Each holds about 2 MB. */
const BLOCKS_AT_ONCE = Math.min(2 * availableParallelism(), 16);
/** For less, a trip to the thread pool costs more than the work. */
const MAX_DEFLATED_AT_ONCE = 8 << 10;
/** Less does not shrink enough to be worth zlib's quarter megabyte of tables. */
const MIN_DEFLATED = 128;
const MIN_OUTPUT_SIZE = 4000;
const MAX_STORED_SIZE = 0xffff;
const STORED_HEADER_SIZE = 5;
const EMPTY_FINAL_BLOCK = Buffer.from([0x03, 0x00]);

const deflateRaw = promisify(zlib.deflateRaw);

/**
 * One raw Deflate stream, made on the runtime's thread pool. As in pigz, each block is compressed on its own,
 * knowing the end of the one before, and stops at a byte boundary, so that the results join.
 * It takes the blocks over, each of at most `CHUNK_SIZE`, and releases them. Each result's memory is its own, to its very end.
 */
export async function* deflateInParallel(blocks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const running: Promise<Buffer>[] = [];
  // One buffer serves for all, since zlib copies it. New ones would split the memory that the blocks reuse.
  let window: Buffer | undefined;
  let dictionary: Buffer | undefined;
  for await (const block of blocks) {
    const result =
      block.length >= MIN_DEFLATED && mayShrink(block) ? compress(block, dictionary) : store(block);
    window ??= Buffer.allocUnsafe(Math.min(block.length, WINDOW_SIZE));
    dictionary = window.subarray(0, block.copy(window, 0, Math.max(block.length - window.length, 0)));
    running.push(releasingAfter(result, block));
    // A block that is ready need wait only for those before it.
    const staying = running.length === 1 && Buffer.isBuffer(result) ? 0 : BLOCKS_AT_ONCE;
    for (const next of running.splice(0, running.length - staying)) yield await next;
  }
  for (const next of running) yield await next;
  yield EMPTY_FINAL_BLOCK;
}

function compress(block: Buffer, dictionary: Buffer | undefined): Buffer | Promise<Buffer> {
  return (block.length <= MAX_DEFLATED_AT_ONCE ? zlib.deflateRawSync : deflateRaw)(block, {
    ...EFFORT,
    dictionary,
    // Flushing with the first call gives one piece. Two would be copied, and their memory left to the collector.
    flush: zlib.constants.Z_SYNC_FLUSH,
    finishFlush: zlib.constants.Z_SYNC_FLUSH,
    // A smaller block's memory is left to it in any case, so less is asked for.
    chunkSize: Math.max(block.length >= CHUNK_SIZE ? block.length : block.length >> 2, MIN_OUTPUT_SIZE),
  });
}

function releasingAfter(work: Buffer | Promise<Buffer>, block: Buffer): Promise<Buffer> {
  const result = Promise.resolve(work).finally(() => {
    release(block);
  });
  // It is awaited in its turn, or never if the work is cancelled.
  result.catch(() => undefined);
  return result;
}

/** Deflate's own uncompressed blocks (RFC 1951 section 3.2.4). */
function store(block: Buffer): Buffer {
  const stored = Buffer.allocUnsafe(
    block.length + Math.ceil(block.length / MAX_STORED_SIZE) * STORED_HEADER_SIZE,
  );
  for (let from = 0, to = 0; from < block.length; from += MAX_STORED_SIZE) {
    const piece = block.subarray(from, from + MAX_STORED_SIZE);
    to = stored.writeUInt8(0, to);
    to = stored.writeUInt16LE(piece.length, to);
    to = stored.writeUInt16LE(piece.length ^ 0xffff, to);
    to += piece.copy(stored, to);
  }
  return stored;
}
