import path from 'node:path';
import { SealbenchError } from '../base/errors.ts';
import { InputFile } from '../files/input-file.ts';
import { ensureFolder } from '../files/folders.ts';
import { assertFree, exists, fileIdentity, isFolder } from '../files/look-up.ts';
import { OutputFile } from '../files/output-file.ts';
import { checkChoices } from '../formats/check-choices.ts';
import type { FormatChoices } from '../formats/choices.ts';
import type { Format } from '../formats/format.ts';
import { signedNameOf } from '../formats/index.ts';
import { quote } from '../base/text.ts';

export interface OutputOptions {
  /** A file, or a folder: one that exists, ends in a separator, or takes several files. Default: beside the source. */
  out?: string;
  overwrite?: boolean;
}

export interface PlanOptions extends OutputOptions, FormatChoices {
  /** Gives each file its own destination, in place of `out`. */
  destinationOf?: (source: string) => string;
}

export interface Job {
  source: string;
  destination: string;
}

/** Settles where each file of a batch goes, and finds what would fail, before any PIN is asked. */
export class SignPlan {
  readonly #format: Format;
  readonly #options: PlanOptions;
  readonly #outIsFolder: boolean;
  readonly #sources: ReadonlySet<string | undefined>;
  readonly #taken = new Set<string>();

  private constructor(
    format: Format,
    options: PlanOptions,
    outIsFolder: boolean,
    sources: Set<string | undefined>,
  ) {
    this.#format = format;
    this.#options = options;
    this.#outIsFolder = outIsFolder;
    this.#sources = sources;
  }

  static async for(files: readonly string[], format: Format, options: PlanOptions): Promise<SignPlan> {
    const { out } = options;
    const outIsFolder =
      out !== undefined &&
      (files.length > 1 || out.endsWith('/') || out.endsWith(path.sep) || (await isFolder(out)));
    if (outIsFolder && !(await isFolder(out))) {
      if (out.toLowerCase().endsWith(format.extension) || (await exists(out))) {
        throw new SealbenchError(
          'usage',
          `${quote(out)} is a file's name, but each file is signed on its own. Name a folder instead.`,
        );
      }
    }
    return new SignPlan(format, options, outIsFolder, new Set(await Promise.all(files.map(fileIdentity))));
  }

  async add(source: string): Promise<Job> {
    await InputFile.use(source, async (input) => {
      await checkChoices(this.#format, input, this.#options);
      await this.#format.checkSource(input, this.#options);
    });
    const destination = this.#destinationOf(source);
    await this.#checkDestination(destination);
    await ensureFolder(path.dirname(destination));
    // Only writing shows for sure that a folder can be written to.
    await OutputFile.use(destination, () => Promise.resolve());
    return { source, destination };
  }

  #destinationOf(source: string): string {
    const { out, destinationOf } = this.#options;
    if (destinationOf) return destinationOf(source);
    if (out === undefined) return signedNameOf(source, this.#format);
    return this.#outIsFolder ? path.join(out, signedNameOf(path.basename(source), this.#format)) : out;
  }

  async #checkDestination(destination: string): Promise<void> {
    const clash = (fault: string): SealbenchError =>
      new SealbenchError('file-failed', `${quote(destination)} ${fault}. Choose another place for it.`);
    const resolved = path.resolve(destination);
    const key = process.platform === 'linux' ? resolved : resolved.normalize().toLowerCase();
    if (this.#taken.has(key)) throw clash('would be written twice in this batch');
    this.#taken.add(key);

    const identity = await fileIdentity(destination);
    if (identity !== undefined && this.#sources.has(identity))
      throw clash('is itself being signed, and would be lost');
    if (await isFolder(destination)) throw clash('is a folder');
    if (this.#options.overwrite) await exists(destination);
    else await assertFree(destination);
  }
}
