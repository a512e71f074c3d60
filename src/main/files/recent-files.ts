import { rm } from 'node:fs/promises';
import path from 'node:path';
import * as z from 'zod/mini';
import { homeFolder } from '../../core/base/home.ts';
import { takingTurns } from '../../core/base/turns.ts';
import { onDisk } from '../../core/files/file-error.ts';
import { readStored, type StoredJson, writeStored } from '../../core/files/stored-json.ts';
import { loadConfiguration } from '../../core/settings/index.ts';

const MAX_RECENT = 6;
/** More files than this, opened together, are remembered by their folders. */
const MAX_LISTED_SINGLY = 3;
const SHAPE = z.object({ paths: z.array(z.string().check(z.refine((file) => path.isAbsolute(file)))) });

/** The files and folders that were last opened, newest first. */
export class RecentFiles {
  readonly #home: string;
  readonly #stored: StoredJson<string[]>;
  readonly #inTurn = takingTurns(1);

  constructor(home = homeFolder()) {
    this.#home = home;
    this.#stored = {
      file: path.join(home, 'recent.json'),
      version: 1,
      parse: (fields) => SHAPE.parse(fields).paths.slice(0, MAX_RECENT),
      remedy: 'Delete it.',
    };
  }

  list(): Promise<string[]> {
    return this.#inTurn(async () => (await this.#read()) ?? []);
  }

  add(opened: readonly string[]): Promise<void> {
    const added = opened.length > MAX_LISTED_SINGLY ? opened.map((file) => path.dirname(file)) : opened;
    return this.#inTurn(async () => {
      const earlier = await this.#read();
      if (!earlier) return;
      await writeStored(
        this.#stored,
        { paths: [...new Set([...added, ...earlier])].slice(0, MAX_RECENT) },
        true,
      );
    });
  }

  clear(): Promise<void> {
    return this.#inTurn(() => this.#remove());
  }

  /** Undefined where no list may be kept. One from before is then removed, and a damaged one starts afresh. */
  async #read(): Promise<string[] | undefined> {
    if ((await loadConfiguration({ home: this.#home })).settings.recentFiles)
      return (await readStored(this.#stored).catch(() => undefined)) ?? [];
    await this.#remove();
    return undefined;
  }

  #remove(): Promise<void> {
    return onDisk('write', this.#stored.file, () => rm(this.#stored.file, { force: true }));
  }
}
