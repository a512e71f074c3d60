import type { ChosenFile } from '../../contract/bridge.ts';
import type { Outcome } from '../requests.ts';

/** One save at a time, and what came of the last. */
export class Saving {
  outcome: Outcome<ChosenFile | null> | undefined = $state.raw();
  isBusy: boolean = $state(false);

  async run(save: () => Promise<Outcome<ChosenFile | null>>): Promise<void> {
    if (this.isBusy) return;
    this.isBusy = true;
    this.outcome = undefined;
    this.outcome = await save();
    this.isBusy = false;
  }
}
