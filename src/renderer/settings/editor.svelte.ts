import type {
  Problem,
  SettingChanges,
  SettingName,
  SettingsView,
  TrustListing,
} from '../../contract/bridge.ts';
import { ask, type Outcome } from '../requests.ts';

/** The settings as they are stored. Each change is saved at once, and then they are read again. */
export class SettingsEditor {
  view: SettingsView | undefined = $state.raw();
  trust: TrustListing | undefined = $state.raw();
  /** What the last change did, or why it failed. */
  news: string | undefined = $state();
  problem: Problem | undefined = $state.raw();

  readonly #onchange: () => void;

  constructor(onchange: () => void) {
    this.#onchange = onchange;
  }

  isFixed(name: SettingName): boolean {
    return this.view?.fixed.includes(name) ?? true;
  }

  async load(): Promise<void> {
    const settings = await ask('readSettings', null);
    this.view = settings.result;
    const trust = await ask('listTrust', null);
    this.trust = trust.result;
    this.problem ??= settings.problem ?? trust.problem;
  }

  set(changes: SettingChanges): Promise<void> {
    // Shown at once, so that the next click builds on it. Reading them again undoes a change that failed.
    if (this.view) this.view = { ...this.view, values: { ...this.view.values, ...changes } };
    return this.apply(ask('changeSettings', changes));
  }

  async apply(request: Promise<Outcome<unknown>>): Promise<void> {
    const { result, problem } = await request;
    this.problem = problem;
    this.news = problem || result === null ? undefined : typeof result === 'string' ? result : 'Saved.';
    if (this.news !== undefined) this.#onchange();
    await this.load();
  }
}
