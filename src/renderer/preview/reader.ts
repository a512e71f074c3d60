import type { Answer, Argument, PreviewRequests, PreviewTarget, Problem } from '../../contract/bridge.ts';
import { ask } from '../requests.ts';

/** Asks for parts of one file, and reports every failure to one place. */
export class Reader {
  readonly #target: PreviewTarget;
  readonly #onProblem: (problem: Problem) => void;

  constructor(target: PreviewTarget, onProblem: (problem: Problem) => void) {
    this.#target = target;
    this.#onProblem = onProblem;
  }

  /** Undefined after a failure. */
  async get<Name extends keyof PreviewRequests>(
    name: Name,
    details: Omit<Argument<Name>, keyof PreviewTarget>,
  ): Promise<Answer<Name> | undefined> {
    const { result, problem } = await ask(name, { ...this.#target, ...details });
    if (problem) this.#onProblem(problem);
    return result;
  }

  /** A failure here is no reason to take the preview down, so it goes to the caller. */
  async openInOwnProgram(): Promise<Problem | undefined> {
    return (await ask('openInOwnProgram', this.#target)).problem;
  }
}
