import yauzl from 'yauzl';

export interface ZipSource {
  readonly size: number;
  read(position: number, length: number): Promise<Buffer>;
  /** The reader may free the memory of each. */
  chunks(start: number, end: number): AsyncIterable<Buffer>;
}

class Reader extends yauzl.RandomAccessReader {
  readonly #source: ZipSource;

  constructor(source: ZipSource) {
    super();
    this.#source = source;
  }

  override read(
    buffer: Buffer,
    offset: number,
    length: number,
    position: number,
    done: (error: Error | null, count?: number) => void,
  ): void {
    this.#source
      .read(position, length)
      .then((bytes) => {
        done(null, bytes.copy(buffer, offset));
      })
      .catch(done);
  }
}

/** For a ZIP file's directory and headers alone. Names stay bytes, and the caller checks the entries' data. */
export function openZip(source: ZipSource): Promise<yauzl.ZipFile> {
  return yauzl.fromRandomAccessReaderPromise(new Reader(source), source.size, {
    autoClose: false,
    decodeStrings: false,
    validateEntrySizes: false,
  });
}
