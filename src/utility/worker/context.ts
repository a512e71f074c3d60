import { toProblem } from '../../core/base/errors.ts';
import type { Peer } from '../../core/base/rpc.ts';
import { setCryptographyFallback } from '../../core/crypto/provider.ts';
import { loadConfiguration, trustOptionsOf } from '../../core/settings/index.ts';
import type { TrustEnvironment } from '../../core/trust/material.ts';
import { download, findProxyByDefault } from '../../core/trust/network/download.ts';
import { type ProxyFinder, routesByChromium } from '../../core/trust/network/proxy-list.ts';
import type { Outcome, VerifyOptions } from '../../core/verify/verify.ts';
import type { Task } from '../../contract/bridge.ts';
import type { MainCalls } from '../../contract/worker-process.ts';

const PROGRESS_MILLISECONDS = 80;

/** What all of the worker's jobs share: the main process, the network, the settings, and cancelling. */
export class WorkerContext {
  readonly #main: () => Peer<MainCalls>;
  readonly environment: Required<Pick<TrustEnvironment, 'fetch'>> = {
    fetch: (request, signal) => download(request, signal, this.#findProxy),
  };
  readonly #running = new Map<Task, AbortController>();

  /** The channel is made later, since it needs the calls that need this. */
  constructor(main: () => Peer<MainCalls>) {
    this.#main = main;
  }

  get main(): Peer<MainCalls> {
    return this.#main();
  }

  /** The options for a new task, by the settings as they are now. It takes the place of any of its kind. */
  async start(task: Task): Promise<VerifyOptions & { timestampAuthority?: string }> {
    this.cancel(task);
    const cancellation = new AbortController();
    this.#running.set(task, cancellation);
    const configuration = await loadConfiguration();
    setCryptographyFallback(configuration.settings.cryptographyFallback);
    let reportedAt = 0;
    return {
      ...trustOptionsOf(configuration),
      timestampAuthority: configuration.settings.timestampAuthority ?? undefined,
      signal: cancellation.signal,
      onProgress: (progress) => {
        if (Date.now() - reportedAt < PROGRESS_MILLISECONDS) return;
        reportedAt = Date.now();
        void this.main.call('progress', { ...progress, task });
      },
    };
  }

  cancel(task: Task | undefined): void {
    for (const [kind, cancellation] of this.#running) if (kind === (task ?? kind)) cancellation.abort();
  }

  report(batch: number, index: number, { file, report, error }: Outcome): Promise<void> {
    return this.main.call('outcome', { batch, index, entry: report ?? { file, error: toProblem(error) } });
  }

  readonly #findProxy: ProxyFinder = async (url) => {
    const { proxy } = (await loadConfiguration()).settings;
    if (proxy !== null) return [proxy];
    // On Windows the window finds its way just as the command does.
    if (process.platform === 'win32') return findProxyByDefault(url);
    return routesByChromium(await this.main.call('resolveProxy', url));
  };
}
