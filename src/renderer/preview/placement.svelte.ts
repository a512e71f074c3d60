import { getContext, setContext, untrack } from 'svelte';
import type { Rectangle, SignatureField, SignaturePlace } from '../../contract/bridge.ts';
import type { Marker } from './frame/messages.ts';

/** Where one PDF's signature will appear. The signer chooses in the panel, and on the pages of the preview. */
export class Placement {
  readonly fields: readonly SignatureField[];
  way: SignatureField | 'page' | 'invisible' = $state.raw('invisible');
  /** Of the preview, once it is drawn. */
  pages: { count: number; focusMarker: () => void } | undefined = $state.raw();
  #spot: { page: number; rectangle?: Rectangle } = $state.raw({ page: 1 });
  /** The last spot that the panel asked for. A move on the page itself is not sent back to the page. */
  #asked: { page: number } = $state.raw({ page: 1 });
  readonly #isOpen: () => boolean;

  /** `isOpen` says whether the signer may still change it. */
  constructor(fields: readonly SignatureField[], isOpen: () => boolean) {
    this.fields = fields;
    this.#isOpen = isOpen;
    // Of several fields, most are other people's.
    if (fields.length === 1) this.way = fields[0] ?? 'invisible';
  }

  get page(): number {
    return this.#spot.page;
  }

  /** Undefined is invisible. */
  get place(): SignaturePlace | undefined {
    const { page, rectangle } = this.#spot;
    if (typeof this.way === 'object') return { field: this.way.name };
    return this.way === 'page' && rectangle ? { page, rectangle } : undefined;
  }

  get isSettled(): boolean {
    return this.way === 'invisible' || this.place !== undefined;
  }

  marker(): Marker | null {
    const { way } = this;
    if (typeof way === 'object')
      return way.page === null ? null : { page: way.page, rectangle: way.rectangle, isMovable: false };
    if (way === 'invisible') return null;
    return { ...this.#asked, ...untrack(() => this.#spot), isMovable: this.#isOpen() };
  }

  turnTo(page: number): void {
    this.#spot = this.#asked = { page: Math.min(Math.max(Math.trunc(page) || 1, 1), this.pages?.count ?? 1) };
  }

  /** The frame is trusted with nothing, so what it tells is checked. */
  moveTo(page: unknown, rectangle: unknown): void {
    const isRectangle =
      Array.isArray(rectangle) && rectangle.length === 4 && rectangle.every(Number.isFinite);
    if (this.way === 'page' && this.#isOpen() && Number.isInteger(page) && isRectangle)
      this.#spot = { page: page as number, rectangle: rectangle as Rectangle };
  }
}

const KEY = Symbol('placement');

/** Gives the previews below this component a placement to show. */
export function showPlacement(current: () => Placement | undefined): void {
  setContext(KEY, current);
}

export function placementInPreview(): () => Placement | undefined {
  return getContext<(() => Placement | undefined) | undefined>(KEY) ?? ((): undefined => undefined);
}
