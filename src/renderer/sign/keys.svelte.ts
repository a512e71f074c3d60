import type {
  Card,
  CardChoice,
  CardListing,
  CardPin,
  ChosenFile,
  FormatName,
  KeyCheck,
  KeyChoice,
  Problem,
} from '../../contract/bridge.ts';
import { ask, bridge } from '../requests.ts';

export const PRACTICE = 'practice';

/** What there is to sign with, which of it the user has picked, and whether that is fit to sign. */
export class Keys {
  /** Undefined while a look is under way, when even the tries that were left may no longer hold. */
  listing: CardListing | undefined = $state.raw();
  file: ChosenFile | undefined = $state.raw();
  /** Stays on a card that is taken out, so that a PIN typed for it never goes to another. */
  selected: string | undefined = $state();
  /** Of the selected certificate, once it is checked. A file's cannot be checked without its password. */
  fitness: KeyCheck | undefined = $state.raw();
  /** Why it could not be checked. */
  problem: Problem | undefined = $state.raw();
  isChecking: boolean = $state(false);
  #checks = 0;
  /** The token that the user chose to log in to. Their next PIN is for it, so no other card is preselected. */
  #loginCard: Card | undefined;

  readonly cards: CardChoice[] = $derived(
    this.listing?.cards.filter(({ purpose }) => purpose !== 'encryption') ?? [],
  );
  readonly card: CardChoice | undefined = $derived(this.cards.find(({ id }) => id === this.selected));
  readonly isFile: boolean = $derived(this.file !== undefined && this.file.id === this.selected);
  readonly isPractice: boolean = $derived(this.selected === PRACTICE);
  readonly isCardGone: boolean = $derived(
    this.selected !== undefined && !this.card && !this.isFile && !this.isPractice,
  );

  /** Follows the cards until the returned function is called. */
  watch(): () => void {
    const stopListening = bridge.on('cards', (listing) => {
      this.listing = listing;
      const token = this.#loginCard;
      this.selected ??= token
        ? preselected(
            this.cards.filter(({ card }) => isAlike(card, token)),
            false,
          )?.id
        : preselected(this.cards, listing.unlisted.length > 0)?.id;
    });
    this.lookAgain();
    return (): void => {
      stopListening();
      void ask('watchCards', false);
    };
  }

  lookAgain(): void {
    this.listing = undefined;
    void ask('watchCards', true);
  }

  /** With no key, forgets the last check. */
  async check(key: KeyChoice | undefined, format: FormatName): Promise<void> {
    const turn = ++this.#checks;
    this.fitness = this.problem = undefined;
    this.isChecking = key !== undefined;
    if (!key) return;
    const { result, problem } = await ask('checkKey', { key, format });
    if (turn !== this.#checks) return;
    this.fitness = result;
    this.problem = problem;
    this.isChecking = false;
  }

  /** Turns to a token that may show its certificates only after a login, so that no other PIN field stands beside its own. */
  turnTo(card: Card): void {
    this.#loginCard = card;
    this.selected = undefined;
  }

  /** Gives the reason where it fails. */
  async logInToList(card: Card, request: CardPin): Promise<Problem | undefined> {
    this.turnTo(card);
    return (await ask('logInToList', request)).problem;
  }

  async chooseFile(): Promise<void> {
    const { result } = await ask('chooseKeyFile', null);
    if (!result) return;
    this.file = result;
    this.selected = result.id;
  }

  choice(secret: string, lastTryAccepted: boolean): KeyChoice | undefined {
    if (this.card) return { kind: 'card', id: this.card.id, pin: secret, lastTryAccepted };
    if (this.isFile && this.file) return { kind: 'file', id: this.file.id, password: secret };
    return this.isPractice ? { kind: 'practice' } : undefined;
  }
}

function isAlike(card: Card, other: Card): boolean {
  return card.serial === other.serial && card.label === other.label;
}

/** Between two cards that are both new here, the user must pick: a PIN sent to the wrong one costs a try. */
function preselected(cards: readonly CardChoice[], isBesideUnlisted: boolean): CardChoice | undefined {
  const remembered = cards.find((card) => card.remembered && Date.parse(card.notAfter) > Date.now());
  const [only, rival] = cards.filter(({ recommended }) => recommended);
  return remembered ?? (rival || isBesideUnlisted ? undefined : only);
}
