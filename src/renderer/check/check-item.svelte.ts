import type { CheckResult, ChosenFile, Comparison, Pair, Standing } from '../../contract/bridge.ts';
import { NOT_CHECKED, originalWarningOf } from '../words.ts';

/** One row of the table. An original that has a signed copy has no row but that copy's, unless it is signed itself. */
export class CheckItem {
  readonly file: ChosenFile;
  /** Set where `file` is the signed copy of an original that was opened with it. */
  readonly pair: Pair | undefined;
  /** Set for such a signed original. */
  readonly hasCopy: boolean;
  result: CheckResult | undefined = $state.raw();
  comparison: Comparison | undefined = $state();

  constructor(file: ChosenFile, { pair, hasCopy = false }: { pair?: Pair; hasCopy?: boolean } = {}) {
    this.file = file;
    this.hasCopy = hasCopy;
    this.pair = pair;
  }

  /** For a package that was opened without the original that lies beside it. A pair is compared afresh. */
  get originalWarning(): string | undefined {
    return this.pair ? undefined : originalWarningOf(this.result);
  }

  get standing(): Standing {
    const { result } = this;
    return result ? (result.judged?.standing ?? NOT_CHECKED) : { label: 'Waiting', tone: 'neutral' };
  }
}
