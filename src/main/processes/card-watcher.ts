import { setTimeout } from 'node:timers/promises';
import type { ChildPort } from '../../core/base/rpc.ts';
import { DriverClient } from '../../core/signers/card/host/driver-client.ts';
import type { Launcher } from '../../core/signers/card/host/launch.ts';
import { cardKeys } from '../../core/signers/card/card-keys.ts';
import { type DriverSurvey, surveyDriver } from '../../core/signers/card/survey.ts';
import { unlessCancelled } from '../../core/base/task.ts';

const POLL_MILLISECONDS = 1000;
/** Some drivers see a new reader only once they are loaded again. */
const POLLS_BEFORE_RELOADING = 10;

/**
 * Surveys the drivers, and again whenever a card or a reader comes or goes. In between it asks only about
 * the slots, since reading a card every second would get in the way of other programs that use it.
 */
export class CardWatcher {
  readonly #modules: readonly string[];
  readonly #launch: Launcher;
  readonly #stopping = new AbortController();
  readonly #ended: Promise<void>;
  /** A driver that hangs is not waited for a second time. */
  readonly #hung = new Map<string, DriverSurvey>();
  #children: ChildPort[] = [];
  #watched: { client: DriverClient; presence: string }[] = [];

  constructor(modules: readonly string[], launch: Launcher, report: (surveys: DriverSurvey[]) => void) {
    this.#modules = modules;
    this.#launch = launch;
    this.#ended = this.#watch(report);
  }

  /** Returns once no driver is running. */
  stop(): Promise<void> {
    this.#stopping.abort();
    return this.#ended;
  }

  async #watch(report: (surveys: DriverSurvey[]) => void): Promise<void> {
    const { signal } = this.#stopping;
    while (!signal.aborted) {
      try {
        const surveys: DriverSurvey[] = [];
        for (const module of this.#modules)
          surveys.push(this.#hung.get(module) ?? (await unlessCancelled(this.#survey(module), signal)));
        report(surveys);
        await this.#untilChanged(cardKeys(surveys).length > 0 ? Infinity : POLLS_BEFORE_RELOADING);
      } catch {
        // Stopped, or a driver failed between two surveys. The next one says how.
      }
      await Promise.all(this.#watched.splice(0).map(({ client }) => client.close()));
      for (const child of this.#children.splice(0)) child.kill();
    }
  }

  async #survey(module: string): Promise<DriverSurvey> {
    const starting = DriverClient.start(module, () => {
      this.#stopping.signal.throwIfAborted();
      const child = this.#launch();
      this.#children.push(child);
      return child;
    }).then(async (client) => {
      // Asked first, so that a card which comes during the survey shows as a change.
      this.#watched.push({ client, presence: await client.call('presence', undefined) });
      return client;
    });
    const survey = await surveyDriver(module, starting);
    if (survey.problem?.code === 'driver-unresponsive') this.#hung.set(module, survey);
    return survey;
  }

  async #untilChanged(maxPolls: number): Promise<void> {
    const { signal } = this.#stopping;
    for (let poll = 0; poll < maxPolls; poll++) {
      await setTimeout(POLL_MILLISECONDS, undefined, { signal });
      for (const { client, presence } of this.#watched) {
        if ((await unlessCancelled(client.call('presence', undefined), signal)) !== presence) return;
      }
    }
  }
}
