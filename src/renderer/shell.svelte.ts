import { untrack } from 'svelte';
import type { ChosenFile, FormatName, Intent, Opening, Problem } from '../contract/bridge.ts';
import { CheckList } from './check/check-list.svelte.ts';
import { Records } from './repository/records.svelte.ts';
import { ask, type Outcome } from './requests.ts';
import { SignBatch } from './sign/batch.svelte.ts';

/** Which screen is showing, and where files go that are opened meanwhile. */
class Shell {
  /** Null is the start screen. Undefined until it is known whether Sealbench was started with files. */
  work: SignBatch | CheckList | Records | null | undefined = $state.raw();
  /** Opens over the screen, so that the work there is kept. */
  sheet: 'settings' | 'diagnostics' | undefined = $state();
  problem: Problem | null = $state.raw(null);
  /** Rises when the settings may have changed, so that what was judged by them is judged again. */
  settingsVersion: number = $state(0);
  /** Files that came meanwhile. */
  held: Opening[] = $state.raw([]);

  /** Signing and receiving are ended only by their own buttons. */
  readonly isBusy: boolean = $derived(
    this.work instanceof SignBatch
      ? this.work.step === 'signing'
      : this.work instanceof Records && this.work.isReceiving,
  );

  /** A drop or a double-click adds to the work in hand where it can, and never interrupts a signature. */
  receive(opening: Opening): void {
    const { work } = this;
    if (this.isBusy && !(work instanceof Records && work.takes(opening))) {
      if (opening.files.length === 0) this.problem = opening.problem;
      else this.held = [...this.held, opening];
      return;
    }
    this.sheet = undefined;
    if (work?.takes(opening)) {
      this.problem = opening.problem;
      if (work instanceof CheckList) work.add(opening.files, opening.pairs);
      else work.add(opening.files);
    } else {
      this.#begin(opening);
    }
  }

  /** For a component, while it lives. */
  onSettingsChange(react: () => unknown): void {
    const first = this.settingsVersion;
    $effect(() => {
      if (this.settingsVersion !== first) untrack(react);
    });
  }

  openHeld(): void {
    // Files to sign and files to check need different screens, so one kind waits on.
    const next = this.held.filter(({ intent }) => intent === this.held[0]?.intent);
    this.held = this.held.filter((opening) => !next.includes(opening));
    for (const opening of next) this.receive(opening);
  }

  async choose(intent: Intent): Promise<void> {
    this.#take(await ask('chooseFiles', intent));
  }

  async chooseFolder(): Promise<void> {
    this.#take(await ask('chooseFolder', null));
  }

  async openAgain(id: string): Promise<void> {
    this.#take(await ask('openAgain', id));
  }

  async chooseMore(intent: Intent): Promise<void> {
    const { result } = await ask('chooseFiles', intent);
    if (result) this.receive(result);
  }

  open(intent: Intent, files: ChosenFile[]): void {
    this.#begin({ intent, files, problem: null });
  }

  /** `origin` is the way back to the folder that they came from. */
  signAs(files: ChosenFile[], format: FormatName, origin?: string): void {
    const batch = new SignBatch(origin);
    batch.wantedFormat = format;
    this.problem = null;
    this.#show(batch);
    batch.add(files);
  }

  /** With files, receives them too. */
  openRepository(files: ChosenFile[] = []): void {
    const records = new Records();
    this.problem = null;
    this.#show(records);
    records.add(files);
  }

  goHome(): void {
    this.problem = null;
    this.#show(null);
  }

  #take({ result, problem }: Outcome<Opening | null>): void {
    if (problem) this.problem = problem;
    else if (result && !this.isBusy) this.#begin(result);
  }

  #begin({ intent, files, pairs = [], origin, problem }: Opening): void {
    this.problem = problem;
    if (files.length === 0) {
      this.work ??= null;
      return;
    }
    // Originals that come with their signed copies are sorted out first, whatever they were opened for.
    const work = intent === 'sign' && pairs.length === 0 ? new SignBatch() : new CheckList(origin);
    this.#show(work);
    if (work instanceof CheckList) work.add(files, pairs);
    else work.add(files);
  }

  #show(work: Shell['work']): void {
    this.work?.close();
    this.work = work;
  }
}

export const shell: Shell = new Shell();
