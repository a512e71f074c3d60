import path from 'node:path';
import { SealbenchError } from '../base/errors.ts';
import { quote } from '../base/text.ts';
import { ensureFolder } from '../files/folders.ts';
import { InputFile } from '../files/input-file.ts';
import { assertFree, exists, fileIdentity, isFolder } from '../files/look-up.ts';
import { OutputFile } from '../files/output-file.ts';
import { checkChoices } from '../formats/check-choices.ts';
import type { FormatChoices } from '../formats/choices.ts';
import type { Format } from '../formats/format.ts';
import type { SignJob, SignPlan } from './plan.ts';

/** Finds which jobs of a plan would fail, before any PIN is asked. */
export class Preflight {
  readonly #format: Format;
  readonly #choices: FormatChoices;
  readonly #sources: ReadonlySet<string | undefined>;
  readonly #taken = new Set<string>();
  readonly #writable = new Set<string>();

  private constructor(format: Format, choices: FormatChoices, sources: Set<string | undefined>) {
    this.#format = format;
    this.#choices = choices;
    this.#sources = sources;
  }

  static async of({ format, jobs }: SignPlan, choices: FormatChoices): Promise<Preflight> {
    const sources = await Promise.all(jobs.map(({ source }) => fileIdentity(source)));
    return new Preflight(format, choices, new Set(sources));
  }

  /** Gives the size of the source. */
  async check(job: SignJob): Promise<number> {
    // Nothing else is under way yet, so the thread pool would only add its delay.
    const size = await InputFile.useAtOnce(job.source, async (input) => {
      await checkChoices(this.#format, input, this.#choices);
      await this.#format.checkSource(input, this.#choices);
      return input.size;
    });
    await this.#checkDestination(job);
    await this.#checkFolder(job);
    return size;
  }

  async #checkFolder({ destination }: SignJob): Promise<void> {
    const folder = path.dirname(destination);
    if (this.#writable.has(folder)) return;
    await ensureFolder(folder);
    // Only writing shows for sure that a folder can be written to.
    await OutputFile.use(destination, () => Promise.resolve());
    this.#writable.add(folder);
  }

  async #checkDestination({ destination, overwrite }: SignJob): Promise<void> {
    const clash = (fault: string): SealbenchError =>
      new SealbenchError('file-failed', `${quote(destination)} ${fault}. Choose another place for it.`);
    const resolved = path.resolve(destination);
    const key = process.platform === 'linux' ? resolved : resolved.normalize().toLowerCase();
    if (this.#taken.has(key)) throw clash('would be written twice in this batch');
    this.#taken.add(key);

    if (!(await exists(destination))) return;
    const identity = await fileIdentity(destination);
    if (identity !== undefined && this.#sources.has(identity))
      throw clash('is itself being signed, and would be lost');
    if (await isFolder(destination)) throw clash('is a folder');
    if (!overwrite) await assertFree(destination);
  }
}
