import { SealbenchError } from '../../core/base/errors.ts';
import type { ChildPort } from '../../core/base/rpc.ts';
import { OnDemandProcess } from './on-demand-process.ts';
import type { Located, PreviewCalls } from '../../contract/preview-process.ts';

/** A stranger's file may keep the process busy for so long. */
export const MAX_PREVIEW_MILLISECONDS = 60_000;
/** Ending the process gives back the memory of whatever it had read. */
const IDLE_MILLISECONDS = 120_000;
const WARM_UP_MILLISECONDS = 1000;

/** Calls the previews' process, and ends it when it hangs or is idle. */
export class PreviewClient {
  readonly #process: OnDemandProcess<PreviewCalls>;
  #waiting = 0;
  #idle: NodeJS.Timeout | undefined;

  constructor(launch: () => ChildPort) {
    this.#process = new OnDemandProcess(
      launch,
      unavailable('The part of Sealbench that reads it stopped unexpectedly.'),
    );
  }

  /** Starts the process while the user is still choosing a file, but after the window's own start. */
  warmUp(): void {
    this.#process.warmUpIn(WARM_UP_MILLISECONDS);
  }

  async call<Name extends keyof PreviewCalls>(
    name: Name,
    request: Located<Name>,
  ): Promise<Awaited<ReturnType<PreviewCalls[Name]>>> {
    clearTimeout(this.#idle);
    this.#waiting++;
    // Hashing and copying take as long as the disk needs, and no file can make them take longer than its size.
    const deadline =
      name === 'previewFingerprint' || name === 'copyToOpen'
        ? undefined
        : setTimeout(() => void this.stop('Reading it took too long.'), MAX_PREVIEW_MILLISECONDS);
    try {
      return await this.#process.peer().call(name, request as never);
    } finally {
      clearTimeout(deadline);
      if (--this.#waiting === 0) this.#idle = setTimeout(() => void this.stop(), IDLE_MILLISECONDS).unref();
    }
  }

  stop(reason = 'The preview was stopped.'): Promise<void> {
    clearTimeout(this.#idle);
    return this.#process.stop(unavailable(reason));
  }
}

function unavailable(reason: string): SealbenchError {
  return new SealbenchError('content-unavailable', `${reason} Open the file in its own program.`);
}
