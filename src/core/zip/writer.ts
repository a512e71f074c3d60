import { PassThrough, type Writable } from 'node:stream';
import { ZipArchive } from 'archiver';
import { crc32 } from '../base/runtime.ts';
import { deflateInParallel } from './deflate.ts';

/** What archiver is given in place of an entry's data. It would store an empty one. */
const PLACEHOLDER = Buffer.alloc(1);

// What is used of compress-commons, which writes the ZIP records for archiver. It publishes no types.
// These members are private, so package.json pins all three packages, and zip-writer.test.ts fails if they move.
interface Engine {
  offset: number;
  write(field: Buffer | string): void;
  _smartStream(entry: EngineEntry, done: Step['done']): Writable;
  _afterAppend(entry: EngineEntry): void;
}
interface EngineEntry {
  setCrc(checksum: number): void;
  setSize(size: number): void;
  setCompressedSize(size: number): void;
}
interface Step {
  entry: EngineEntry;
  done: (error: null, entry: EngineEntry) => void;
}

/**
 * archiver with its compressing step replaced. It writes the records, and the data goes past its streams, which
 * would cost more than hashing does. Every entry is Deflate: a stored stream would get a data descriptor, which
 * Java's stream reader rejects.
 */
export class ZipWriter extends ZipArchive {
  readonly #engine: Engine;
  readonly #fields: Buffer[] = [];

  constructor() {
    super({ forceLocalTime: true });
    this.#engine = (this as unknown as { _module: { engine: Engine } })._module.engine;
    this.#engine.write = (field) => {
      const bytes = Buffer.from(field);
      this.#engine.offset += bytes.length;
      this.#fields.push(bytes);
    };
  }

  /** The bytes of the next entry. It takes the blocks over, as `deflateInParallel` does. */
  async *entry(name: string, blocks: AsyncIterable<Buffer> | Iterable<Buffer>): AsyncGenerator<Buffer> {
    const { entry, done } = await this.#untilCompressing(name);
    yield this.#takeRecords();

    let [checksum, size, compressedSize] = [0, 0, 0];
    async function* counted(): AsyncGenerator<Buffer> {
      for await (const block of blocks) {
        checksum = crc32(block, checksum);
        size += block.length;
        yield block;
      }
    }
    for await (const chunk of deflateInParallel(counted())) {
      compressedSize += chunk.length;
      yield chunk;
    }

    entry.setCrc(checksum);
    entry.setSize(size);
    entry.setCompressedSize(compressedSize);
    this.#engine.offset += compressedSize;
    this.#engine._afterAppend(entry);
    done(null, entry);
  }

  /** The bytes that end the archive. */
  async closingRecords(): Promise<Buffer> {
    await this.resume().finalize();
    return this.#takeRecords();
  }

  #untilCompressing(name: string): Promise<Step> {
    return new Promise((resolve, reject) => {
      this.#engine._smartStream = (entry, done) => {
        resolve({ entry, done });
        return new PassThrough();
      };
      this.once('error', reject).append(PLACEHOLDER, { name });
    });
  }

  #takeRecords(): Buffer {
    return Buffer.concat(this.#fields.splice(0));
  }
}
