import { messageOf } from '../../base/errors.ts';
import { throwIfCancelled } from '../../base/task.ts';
import { quote } from '../../base/text.ts';
import type { DiskCache } from './cache.ts';
import type { Download } from './download.ts';
import type { Fetch } from './requests.ts';

/** An issuer may revoke long before the next update that it has announced. */
const AGED_AFTER = 6 * 60 * 60 * 1000;

export type Origin = 'cache' | 'network';

export interface Wanted<T> {
  kind: 'issuers' | 'crl' | 'ocsp';
  /** Tells apart the requests that go to one address. */
  about?: string;
  request: Download;
  /** Gives a phrase, not a value, for bytes that are of no use. */
  parse(bytes: Buffer, origin: Origin): T | string;
}

export interface Obtained<T> {
  value: T;
  /** Fetched more than a few hours ago. */
  isAged: boolean;
  /** Stores a download in the cache. Called once it has proved authentic, so that junk displaces nothing. */
  keep(): Promise<void>;
}

/** A string says why a download failed. Undefined means that there was nothing to try. */
type Attempt<T> = Promise<Obtained<T> | string | undefined>;

/** The cache and the network as one batch sees them: each thing is read or fetched at most once. */
export class Remote {
  readonly #cache: DiskCache | undefined;
  readonly #fetch: Fetch | undefined;
  readonly #signal: AbortSignal | undefined;
  readonly #attempts: Record<Origin, Map<string, Attempt<unknown>>> = {
    cache: new Map(),
    network: new Map(),
  };
  /** A batch does not wait for an address twice. Kept by kind, or a stranger's AIA could strike out a CRL's. */
  readonly #unreachable = new Map<string, string>();

  constructor(cache: DiskCache | undefined, fetch: Fetch | undefined, signal: AbortSignal | undefined) {
    this.#cache = cache;
    this.#fetch = fetch;
    this.#signal = signal;
  }

  get isOnline(): boolean {
    return this.#fetch !== undefined;
  }

  /** The same cache, with no network. */
  offline(): Remote {
    return new Remote(this.#cache, undefined, this.#signal);
  }

  /** For a task that follows at once. What was read from the cache is kept, and the network is asked afresh. */
  continued(fetch: Fetch | undefined, signal: AbortSignal | undefined): Remote {
    const next = new Remote(this.#cache, this.#fetch && (fetch ?? this.#fetch), signal);
    next.#attempts.cache = new Map(this.#attempts.cache);
    return next;
  }

  obtain<T>(origin: Origin, wanted: Wanted<T>): Attempt<T> {
    const key = [wanted.kind, wanted.request.url, wanted.about].join(' ');
    const attempt =
      this.#attempts[origin].get(key) ??
      (origin === 'cache' ? this.#fromCache(key, wanted) : this.#fromNetwork(key, wanted));
    this.#attempts[origin].set(key, attempt);
    return attempt as Attempt<T>;
  }

  async #fromCache<T>(key: string, wanted: Wanted<T>): Attempt<T> {
    const cached = await this.#cache?.read(key);
    const value = cached && wanted.parse(cached.bytes, 'cache');
    if (!cached || value === undefined || typeof value === 'string') return undefined;
    return {
      value,
      isAged: Math.abs(Date.now() - cached.writtenAt.getTime()) > AGED_AFTER,
      keep: () => Promise.resolve(),
    };
  }

  async #fromNetwork<T>(key: string, wanted: Wanted<T>): Attempt<T> {
    const { url } = wanted.request;
    const server = `${wanted.kind} ${url}`;
    if (!this.#fetch || this.#unreachable.has(server)) return this.#unreachable.get(server);
    let bytes: Buffer;
    try {
      bytes = await this.#fetch(wanted.request, this.#signal);
    } catch (error) {
      throwIfCancelled(this.#signal);
      return this.#unreachable.set(server, `${quote(url)} ${messageOf(error)}`).get(server);
    }
    const value = wanted.parse(bytes, 'network');
    if (typeof value === 'string') return `the answer from ${quote(url)} ${value}`;

    let kept: Promise<void> | undefined;
    const keep = (): Promise<void> => {
      // The rest of the batch sees it as cached, even where the disk refuses it.
      this.#attempts.cache.set(key, Promise.resolve(obtained));
      return (kept ??= this.#cache?.write(key, bytes) ?? Promise.resolve());
    };
    const obtained: Obtained<T> = { value, isAged: false, keep };
    return obtained;
  }
}
