import type { PDFDocumentProxy } from 'pdfjs-dist/legacy/build/pdf.mjs';
import { type Marker, tell } from './messages.ts';
import { type Box, boxOf, rectangleOf, usualBox, type Viewport, within } from './pdf-box.ts';

const STEP = 9;
const ARROWS: Partial<Record<string, [number, number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** The box that shows where a signature will appear. It is moved by pointer or by keyboard. */
export class PdfMarker {
  readonly #pdf: PDFDocumentProxy;
  readonly #pages: readonly HTMLElement[];
  readonly #element: HTMLElement = document.createElement('div');
  #shown: { page: number; viewport: Viewport; box: Box } | undefined;
  #isMovable = false;
  /** Looking a page up takes a moment, and the last wish must win. */
  #work: Promise<void> = Promise.resolve();

  constructor(pdf: PDFDocumentProxy, pages: readonly HTMLElement[]) {
    this.#pdf = pdf;
    this.#pages = pages;
    this.#element.className = 'marker';
    this.#element.textContent = 'Your signature';
    this.#element.addEventListener('keydown', (event) => {
      if (this.#isMovable && this.#onKey(event.key, event.shiftKey)) event.preventDefault();
    });
    for (const [index, page] of pages.entries()) {
      for (const type of ['pointerdown', 'pointermove'] as const)
        page.addEventListener(type, (event) => {
          if (this.#isMovable && event.buttons === 1) this.#onPointer(event, page, index + 1);
        });
    }
  }

  show(marker: Marker | null): void {
    const element = this.#element;
    this.#isMovable = marker?.isMovable ?? false;
    document.body.classList.toggle('placing', this.#isMovable);
    element.tabIndex = this.#isMovable ? 0 : -1;
    element.setAttribute('role', this.#isMovable ? 'application' : 'img');
    if (!marker) {
      this.#work = this.#work.then(() => {
        element.remove();
      });
      return;
    }
    const { page, rectangle } = marker;
    this.#place(page, (viewport) => (rectangle ? boxOf(rectangle, viewport) : usualBox(viewport)), {
      isMoved: !rectangle,
      block: 'center',
    });
  }

  focus(): void {
    this.#element.focus();
  }

  #onKey(key: string, isFine: boolean): boolean {
    const turn = key === 'PageDown' ? 1 : key === 'PageUp' ? -1 : 0;
    const [across, down] = ARROWS[key] ?? [0, 0];
    if (turn === 0 && !(key in ARROWS)) return false;
    const step = isFine ? 1 : STEP;
    const page = Math.min(Math.max((this.#shown?.page ?? 1) + turn, 1), this.#pages.length);
    this.#place(page, (viewport) => {
      const usual = usualBox(viewport);
      const { x, y } = this.#shown?.box ?? usual;
      return within({ ...usual, x: x + across * step, y: y + down * step }, viewport);
    });
    return true;
  }

  #onPointer(event: PointerEvent, element: HTMLElement, page: number): void {
    const { left, top, width, height } = element.getBoundingClientRect();
    this.#place(page, (viewport) => {
      const usual = usualBox(viewport);
      const x = ((event.clientX - left) / width) * viewport.width - usual.width / 2;
      const y = ((event.clientY - top) / height) * viewport.height - usual.height / 2;
      return within({ ...usual, x, y }, viewport);
    });
  }

  #place(
    page: number,
    boxOn: (viewport: Viewport) => Box,
    { isMoved, block }: { isMoved: boolean; block: ScrollLogicalPosition } = {
      isMoved: true,
      block: 'nearest',
    },
  ): void {
    this.#work = this.#work
      .then(async () => {
        const viewport = (await this.#pdf.getPage(page)).getViewport({ scale: 1 });
        const box = boxOn(viewport);
        this.#shown = { page, viewport, box };
        this.#draw(block);
        if (isMoved) tell({ event: 'placed', page, rectangle: rectangleOf(box, viewport) });
      })
      .catch(() => {
        tell({ event: 'page-failed' });
      });
  }

  #draw(block: ScrollLogicalPosition): void {
    if (!this.#shown) return;
    const { page, viewport, box } = this.#shown;
    const element = this.#element;
    const percent = (part: number, whole: number): string => `${(100 * part) / whole}%`;
    Object.assign(element.style, {
      left: percent(box.x, viewport.width),
      top: percent(box.y, viewport.height),
      width: percent(box.width, viewport.width),
      height: percent(box.height, viewport.height),
    });
    const inches = (points: number): string => (points / 72).toFixed(1);
    element.setAttribute(
      'aria-label',
      `Your signature, on page ${page}, ${inches(box.x)} inches from the left and ${inches(box.y)} from the top`,
    );
    const hadFocus = document.activeElement === element;
    if (element.parentElement !== this.#pages[page - 1]) this.#pages[page - 1]?.append(element);
    if (hadFocus) element.focus();
    element.scrollIntoView({ block });
  }
}
