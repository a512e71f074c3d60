import type { Fetch } from '../../core/trust/network/requests.ts';

/** A failure that came sooner costs little to meet again, and the network may be back by then. */
const LONG_WAIT_MILLISECONDS = 5000;
const REMEMBERED_MILLISECONDS = 5 * 60_000;

/** The addresses that kept one task waiting in vain, so that the next need not wait for them too. */
export class Outages {
  readonly #fetch: Fetch;
  readonly #failures = new Map<string, { error: unknown; at: number }>();

  constructor(fetch: Fetch) {
    this.#fetch = fetch;
  }

  readonly noting: Fetch = async (request, signal) => {
    const startedAt = Date.now();
    try {
      return await this.#fetch(request, signal);
    } catch (error) {
      const at = Date.now();
      if (!signal?.aborted && at - startedAt >= LONG_WAIT_MILLISECONDS)
        this.#failures.set(keyOf(request), { error, at });
      throw error;
    }
  };

  /** Fails at once, and in the same words, where `noting` lately waited in vain. */
  readonly skipping: Fetch = async (request, signal) => {
    const failure = this.#failures.get(keyOf(request));
    if (failure && Math.abs(Date.now() - failure.at) < REMEMBERED_MILLISECONDS) throw failure.error;
    return this.#fetch(request, signal);
  };
}

/** By the kind of request too, or the address of an issuer, which a stranger wrote, could strike out a CRL's. */
function keyOf({ reach, post, url }: Parameters<Fetch>[0]): string {
  return [reach, post?.mediaType, url].join(' ');
}
