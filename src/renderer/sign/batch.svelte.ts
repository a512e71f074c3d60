import type {
  ChosenFile,
  FormatChoices,
  FormatName,
  FormatOffer,
  KeyChoice,
  Opening,
  Plan,
  Problem,
  Source,
} from '../../contract/bridge.ts';
import { isAmong } from '../files.ts';
import { Placement } from '../preview/placement.svelte.ts';
import { ask, onInGroups } from '../requests.ts';
import { counted } from '../words.ts';
import { checkSigned, examine, SignItem } from './item.svelte.ts';
import { commonOffers } from './offers.ts';

/** The files being signed, and how far that has come. */
export class SignBatch {
  items: SignItem[] = $state.raw([]);
  shown: SignItem | undefined = $state.raw();
  step: 'preview' | 'key' | 'signing' | 'results' = $state('preview');
  /** Undefined until it is chosen, or the remembered one is known. */
  wantedFormat: FormatName | undefined = $state();
  isPdfFormatFixed: boolean = $state(false);
  choices: FormatChoices = $state({});
  plan: Plan | undefined = $state.raw();
  /** What stopped the last attempt before any file was signed. */
  problem: Problem | undefined = $state.raw();
  /** How many files the signing that is under way has dealt with. */
  doneCount: number = $state(0);

  readonly offers: FormatOffer[] = $derived(commonOffers(this.items.flatMap(({ source }) => source ?? [])));
  readonly offer: FormatOffer | undefined = $derived(
    this.offers.find(({ name }) => name === this.wantedFormat) ?? this.offers[0],
  );
  readonly format: FormatName = $derived(this.offer?.name ?? 'dcarcsf');
  readonly isExamining: boolean = $derived(this.items.some(({ isExamined }) => !isExamined));
  /** Those that can be signed in that format. */
  readonly fit: SignItem[] = $derived(this.items.filter((item) => !this.obstacleOf(item)));

  readonly #onlySource: Source | undefined = $derived(
    this.items.length === 1 ? this.items[0]?.source : undefined,
  );
  /** A place is chosen on one state of one file. It starts afresh with another. */
  readonly #placement: Placement | undefined = $derived.by(() => {
    const fields = this.#onlySource?.offers.find(({ emptyFields }) => emptyFields)?.emptyFields;
    return fields && new Placement(fields, () => this.step === 'preview');
  });

  /** The folder that the files were picked from, for the way back. */
  readonly origin: string | undefined;
  #isClosed = false;

  constructor(origin?: string) {
    this.origin = origin;
  }

  get heading(): { title: string; detail: string } {
    const [first, second] = this.items;
    return first && !second
      ? { title: first.file.name, detail: first.file.folder }
      : { title: `Sign ${counted(this.items.length, 'file')}`, detail: 'Each is signed on its own.' };
  }

  /** Undefined where the format shows no signature on a page, and for several files. */
  get placement(): Placement | undefined {
    return this.offer?.choices.includes('place') && this.fit.length > 0 ? this.#placement : undefined;
  }

  choosePdfFormat(pdfFormat: 'dcarcsf' | 'pdf'): void {
    this.wantedFormat = pdfFormat;
    void ask('changeSettings', { pdfFormat });
  }

  obstacleOf({ source, problem }: SignItem): Problem | undefined {
    const offer = source?.offers.find(({ name }) => name === this.format);
    const isReplaced = this.choices.resign === 'replace' && !!offer?.resign.includes('replace');
    return problem ?? (isReplaced ? undefined : (offer?.obstacle ?? undefined));
  }

  takes({ intent }: Opening): boolean {
    return intent === 'sign' && this.step !== 'results';
  }

  /** A file that is opened again is shown again. */
  add(files: readonly ChosenFile[]): void {
    const [isOpened, isKnown] = [isAmong(files), isAmong(this.items.map(({ file }) => file))];
    const added = files.filter((file) => !isKnown(file)).map((file) => new SignItem(file));
    const fresh = [...added, ...this.items.filter(({ file, isExamined }) => isExamined && isOpened(file))];
    if (fresh.length === 0) return;
    this.items = [...this.items, ...added];
    this.shown = fresh[0];
    this.step = 'preview';
    void this.#examine(fresh);
  }

  keepOnly(kept: SignItem[]): void {
    this.items = kept;
    if (!this.shown || !kept.includes(this.shown)) this.shown = kept[0];
    this.step = 'preview';
  }

  /** Takes the user back to a file that may no longer be what they saw. */
  async showAgain(item: SignItem): Promise<void> {
    if (this.step === 'signing' || this.step === 'results') return;
    // Signing must be out of reach before the new state becomes the one that may be signed.
    this.shown = item;
    this.step = 'preview';
    await this.#examine([item]);
  }

  async goToKeys(): Promise<void> {
    await this.#makePlan();
    if (!this.plan || this.isExamining) return;
    for (const item of this.items) item.hasChanged = false;
    this.step = 'key';
  }

  back(): void {
    this.problem = undefined;
    this.step = 'preview';
  }

  async move(): Promise<void> {
    const { result: hasMoved, problem } = await ask('moveSigned', this.#batch());
    this.problem = problem;
    if (hasMoved) await this.#makePlan();
  }

  async sign(key: KeyChoice): Promise<void> {
    const { items, plan } = this;
    this.step = 'signing';
    this.doneCount = 0;
    const byHandle: Record<string, SignItem> = Object.fromEntries(items.map((item) => [item.file.id, item]));
    const results = onInGroups('signed', (result) => {
      const item = byHandle[result.source];
      if (item) item.result = result;
      this.doneCount++;
    });
    const { problem } = await ask('sign', {
      files: (plan?.destinations ?? []).map(({ id, taken }, index) => ({
        source: items[index]?.file.id ?? '',
        destination: id,
        overwrite: taken,
      })),
      key,
      format: this.format,
      choices: this.#offeredChoices(),
    });
    results.flush();
    results.stop();
    for (const item of items) if (problem) item.result ??= { source: item.file.id, problem };

    const failures = items.flatMap(({ result }) => result?.problem ?? []);
    const isOneFailure =
      failures.length === items.length && failures.every(({ message }) => message === failures[0]?.message);
    if (isOneFailure) await this.#tryAgain(failures[0]);
    else this.step = 'results';
  }

  /** Goes on with the files that were not signed. */
  async signRest(): Promise<void> {
    this.keepOnly(this.items.filter(({ result }) => !result?.output));
    await this.#showAfresh();
  }

  close(): void {
    this.#isClosed = true;
    void ask('cancel', 'key');
    void ask('cancel', 'table');
  }

  /** For when the settings that they were judged by have changed. */
  checkSignedAgain(): void {
    for (const item of this.items) item.verdict = undefined;
    void checkSigned(this.items);
  }

  async #examine(items: readonly SignItem[]): Promise<void> {
    await Promise.all([examine(items), this.#recallPdfFormat()]);
    if (!this.#isClosed) void checkSigned(this.items);
  }

  /** It is only ever offered for PDFs, so other files still get the default. */
  async #recallPdfFormat(): Promise<void> {
    const { result } = await ask('readSettings', null);
    if (this.step === 'preview') this.wantedFormat ??= result?.values.pdfFormat;
    this.isPdfFormatFixed = result?.fixed.includes('pdfFormat') ?? false;
  }

  async #tryAgain(problem: Problem | undefined): Promise<void> {
    if (problem?.code === 'file-changed' || problem?.code === 'file-missing') {
      await this.#showAfresh();
      this.problem = this.items.some((item) => item.hasChanged || item.problem) ? undefined : problem;
      return;
    }
    for (const item of this.items) item.result = undefined;
    await this.#makePlan();
    this.problem = problem;
    if (this.plan) this.step = 'key';
  }

  async #showAfresh(): Promise<void> {
    for (const item of this.items) item.result = undefined;
    this.step = 'preview';
    await this.#examine(this.items);
    this.shown = this.items.find(({ hasChanged, problem }) => hasChanged || problem) ?? this.shown;
  }

  /** A plan holds only for the files and the format that it was made for. */
  async #makePlan(): Promise<void> {
    const { items, format } = this;
    const { result, problem } = await ask('planSigning', this.#batch());
    this.plan = items === this.items && format === this.format ? result : undefined;
    this.problem = problem;
    if (!this.plan) this.step = 'preview';
  }

  #batch(): { files: string[]; format: FormatName } {
    return { files: this.items.map(({ file }) => file.id), format: this.format };
  }

  /** What was filled in for another format stays behind. */
  #offeredChoices(): FormatChoices {
    const { choices: names = [], resign: ways = [] } = this.offer ?? {};
    const place = this.placement?.place;
    const choices = { ...$state.snapshot(this.choices), ...(place && { place }) };
    if (choices.resign && !ways.includes(choices.resign)) delete choices.resign;
    return Object.fromEntries(Object.entries(choices).filter(([name]) => (names as string[]).includes(name)));
  }
}
