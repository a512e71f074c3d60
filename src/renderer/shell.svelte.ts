import { untrack } from 'svelte';
import type { ChosenFile, Intent, Opening, Problem } from '../contract/bridge.ts';
import { CheckList } from './check/check-list.svelte.ts';
import { Records } from './repository/records.svelte.ts';
import { ask } from './requests.ts';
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
      work.add(opening.files);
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
    const { result } = await ask('chooseFiles', intent);
    if (result && !this.isBusy) this.#begin(result);
  }

  async chooseMore(intent: Intent): Promise<void> {
    const { result } = await ask('chooseFiles', intent);
    if (result) this.receive(result);
  }

  open(intent: Intent, files: ChosenFile[]): void {
    this.#begin({ intent, files, problem: null });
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

  #begin({ intent, files, problem }: Opening): void {
    this.problem = problem;
    if (files.length === 0) {
      this.work ??= null;
      return;
    }
    const work = intent === 'sign' ? new SignBatch() : new CheckList();
    this.#show(work);
    work.add(files);
  }

  #show(work: Shell['work']): void {
    this.work?.close();
    this.work = work;
  }
}

export const shell: Shell = new Shell();
