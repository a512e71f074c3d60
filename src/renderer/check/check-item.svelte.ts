import type { CheckResult, ChosenFile, Comparison, Pair, Standing } from '../../contract/bridge.ts';
import { NOT_CHECKED } from '../words.ts';

/** One row of the table. An original that has a signed copy has no row but that copy's. */
export class CheckItem {
  readonly file: ChosenFile;
  /** Set where `file` is the signed copy of an original that was opened with it. */
  readonly pair: Pair | undefined;
  result: CheckResult | undefined = $state.raw();
  comparison: Comparison | undefined = $state();

  constructor(file: ChosenFile, pair?: Pair) {
    this.file = file;
    this.pair = pair;
  }

  get standing(): Standing {
    const { result } = this;
    return result ? (result.judged?.standing ?? NOT_CHECKED) : { label: 'Waiting', tone: 'neutral' };
  }
}
