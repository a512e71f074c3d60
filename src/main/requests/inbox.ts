import path from 'node:path';
import { toProblem } from '../../core/base/errors.ts';
import type { Intent, Opening } from '../../contract/bridge.ts';
import type { Services } from './services.ts';

/** Turns paths from outside (arguments, drops, dialogs) into handles for the page, in the order that they came. */
export class Inbox {
  readonly #services: Services;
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
    try {
      // What is dragged out of a mail or a ZIP folder has no path.
      const found = await this.#services.worker.call(
        'gather',
        paths.filter((file) => path.isAbsolute(file)),
      );
      return {
        files: found.files.map((file) => this.#services.files.add(file, 'document')),
        intent: intent ?? (found.holdsSigned ? 'check' : 'sign'),
        problem: found.problem,
      };
    } catch (error) {
      return { files: [], intent: intent ?? 'check', problem: toProblem(error) };
    }
  }
}
