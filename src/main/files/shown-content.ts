import type { Inspected } from '../../contract/bridge.ts';
import type { ChosenFiles } from './chosen-files.ts';
import { newScratchFile, removeScratchFile } from '../../core/files/scratch.ts';
import type { WorkerInspected } from '../../contract/worker-process.ts';

type Shown<T> = Omit<T, 'content'> & Pick<Inspected, 'content'>;

/** The copy of a signed file's content that the page is showing. There is one at most. */
export class ShownContent {
  readonly #files: ChosenFiles;
  #copy: string | undefined;

  constructor(files: ChosenFiles) {
    this.#files = files;
  }

  /** Gives `inspect` a place for the copy, and the page a handle to it. */
  async show<T extends WorkerInspected>(inspect: (copyTo: string) => Promise<T>): Promise<Shown<T>> {
    const copyTo = await newScratchFile();
    this.forget();
    this.#copy = copyTo;
    try {
      const { content, ...inspected } = await inspect(copyTo);
      if ('absence' in content) return { ...inspected, content };
      const { id: handle } = this.#files.add(content.path, 'content', {
        name: inspected.contentName,
        stamp: content.stamp,
      });
      return { ...inspected, content: { handle } };
    } finally {
      // The user went elsewhere while it was being written.
      if (this.#copy !== copyTo) void removeScratchFile(copyTo);
    }
  }

  forget(): void {
    if (this.#copy !== undefined) void removeScratchFile(this.#copy);
    this.#copy = undefined;
  }
}
