import path from 'node:path';
import { SealbenchError, toProblem } from '../../core/base/errors.ts';
import { quote } from '../../core/base/text.ts';
import { randomUUID } from '../../core/crypto/random.ts';
import { exists } from '../../core/files/look-up.ts';
import type { ChosenFile, Intent, Opening, Pair } from '../../contract/bridge.ts';
import type { FoundPair } from '../../contract/worker-process.ts';
import { badRequest } from '../window/ipc.ts';
import type { Services } from './services.ts';

/** Turns paths from outside (arguments, drops, dialogs) into handles for the page, in the order that they came. */
export class Inbox {
  readonly #services: Services;
  readonly #origins = new Map<string, readonly string[]>();
  readonly #first: Promise<Opening | null>;
  #queue: Promise<unknown>;
  #pageListens: () => void = () => undefined;

  constructor(services: Services, paths: readonly string[], intent: Intent | undefined) {
    this.#services = services;
    this.#first = this.open(paths, intent);
    this.#queue = new Promise<void>((resolve) => (this.#pageListens = resolve)).then(() => this.#first);
  }

  /** The page asks once it listens. Until then, what arrives is held. */
  first(): Promise<Opening | null> {
    this.#pageListens();
    return this.#first;
  }

  deliver(paths: readonly string[], how: Partial<Pick<Opening, 'intent' | 'isDropped'>>): void {
    this.#queue = this.#queue.then(async () => {
      const opening = await this.open(paths, how.intent);
      if (opening) this.#services.emit('opened', { ...opening, isDropped: how.isDropped });
    });
  }

  /** With no intent given, the files' bytes decide it. */
  async open(paths: readonly string[], intent: Intent | undefined): Promise<Opening | null> {
    if (paths.length === 0) return null;
    const { worker, files: chosen, recent } = this.#services;
    // What is dragged out of a mail or a ZIP folder has no path.
    const named = paths.filter((file) => path.isAbsolute(file));
    try {
      const found = await worker.call('gather', { paths: named, opensZips: intent !== 'sign' });
      const files = new Map(found.files.map((file) => [file, chosen.add(file, 'document')]));
      const holdsFolder = named.some((file) => !files.has(file));
      const pairs = await worker.call('findPairs', { files: found.files, searchesOutputFolder: holdsFolder });
      // The list is a convenience: one that cannot be written must not keep a file from opening.
      if (files.size > 0) void recent.add(named).catch(() => undefined);
      return {
        files: [...files.values()],
        pairs: pairs.flatMap((pair) => this.#paired(pair, files)),
        origin: this.originOf(named),
        intent: intent ?? (found.holdsSigned || pairs.length > 0 ? 'check' : 'sign'),
        problem: found.problem,
      };
    } catch (error) {
      return { files: [], intent: intent ?? 'check', problem: toProblem(error) };
    }
  }

  /** A handle by which the page can have these opened again. */
  originOf(paths: readonly string[]): string {
    const id = randomUUID();
    this.#origins.set(id, paths);
    return id;
  }

  async openAgain(id: string): Promise<Opening | null> {
    const paths = this.#origins.get(id);
    if (!paths) throw badRequest();
    const [only, other] = paths;
    if (only !== undefined && other === undefined && !(await exists(only).catch(() => true))) {
      throw new SealbenchError(
        'file-missing',
        `${quote(only)} is no longer there. If it is on a drive or a network share, connect that and try again.`,
      );
    }
    return this.open(paths, undefined);
  }

  #paired(
    { format, isOriginalSigned, ...paths }: FoundPair,
    opened: ReadonlyMap<string, ChosenFile>,
  ): Pair[] {
    const { files } = this.#services;
    const original = opened.get(paths.original);
    if (!original) return [];
    // Two originals of one name can both point at a copy in the output folder, so each pair has its own handle.
    const signed = files.add(paths.signed, 'document', { original: paths.original });
    (files.get(original.id).signedCopies ??= {})[format] ??= paths.signed;
    return [{ original, isOriginalSigned, signed, format }];
  }
}
