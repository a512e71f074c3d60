import type { Inspected } from '../../contract/bridge.ts';
import type { Outcome } from '../requests.ts';

/** What is known of the file or record on screen. Only the last request's answer counts. */
export class Inspection<View extends Inspected> {
  reply: Outcome<View> | undefined = $state.raw();
  /** Another document of the same file is being unpacked. The screen stays, and with it the keyboard's place. */
  isSwitching: boolean = $state(false);
  readonly #request: (document: number | null) => Promise<Outcome<View>>;
  #turns = 0;

  constructor(request: (document: number | null) => Promise<Outcome<View>>) {
    this.#request = request;
  }

  /** With no document named, starts afresh. Undefined where a later request has taken over. */
  async load(document: number | null = null): Promise<Outcome<View> | undefined> {
    const turn = ++this.#turns;
    if (document === null) this.reply = undefined;
    this.isSwitching = document !== null;
    const reply = await this.#request(document);
    if (turn !== this.#turns) return undefined;
    this.isSwitching = false;
    return (this.reply = reply);
  }

  abandon(): void {
    this.#turns++;
  }
}
