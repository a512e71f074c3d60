import { type PDFDocumentProxy, type PDFPageProxy, TextLayer } from 'pdfjs-dist/legacy/build/pdf.mjs';
import { visible } from '../../../core/base/text.ts';
import { tell } from './messages.ts';
import { LARGEST_FIT } from './pages.ts';

const PIXELS_PER_POINT = 96 / 72;
const MAX_CANVAS_PIXELS = 16_000_000;
const LONGEST_CANVAS_SIDE = 16_000;

interface Size {
  width: number;
  height: number;
}

/** A page holds its picture only while it is near the view, so that a long document costs little memory. */
export class PdfPage {
  readonly number: number;
  readonly element: HTMLElement = document.createElement('div');
  readonly #pdf: PDFDocumentProxy;
  #size: Size;
  #room = { width: 0, zoom: 1 };
  #isNear = false;
  #hasText = false;
  #drawnScale: number | undefined;
  #work: Promise<void> = Promise.resolve();

  constructor(pdf: PDFDocumentProxy, number: number, size: Size) {
    this.number = number;
    this.#pdf = pdf;
    this.#size = size;
    this.element.className = 'page';
    this.element.setAttribute('role', 'group');
    this.element.setAttribute('aria-label', `Page ${number} of ${pdf.numPages}`);
  }

  layOut(width: number, zoom: number): void {
    this.#room = { width, zoom };
    this.#resize();
    if (this.#isNear) this.#update();
  }

  setNear(isNear: boolean): void {
    if (isNear === this.#isNear) return;
    this.#isNear = isNear;
    this.#update();
  }

  get #scale(): number {
    return Math.min(this.#room.width / this.#size.width, LARGEST_FIT * PIXELS_PER_POINT) * this.#room.zoom;
  }

  #resize(): void {
    const { style } = this.element;
    style.width = `${this.#size.width * this.#scale}px`;
    style.height = `${this.#size.height * this.#scale}px`;
    style.setProperty('--scale', String(this.#scale));
  }

  #update(): void {
    this.#work = this.#work
      .then(() => this.#catchUp())
      .catch(() => {
        tell({ event: 'page-failed' });
      });
  }

  async #catchUp(): Promise<void> {
    const page = await this.#pdf.getPage(this.number);
    if (!this.#isNear) {
      this.element.querySelector('canvas')?.remove();
      this.#drawnScale = undefined;
      page.cleanup();
      return;
    }
    this.#size = page.getViewport({ scale: 1 });
    this.#resize();
    if (this.#drawnScale !== this.#scale) await this.#draw(page);
    if (!this.#hasText) await this.#addText(page);
  }

  async #draw(page: PDFPageProxy): Promise<void> {
    this.#drawnScale = this.#scale;
    const { width, height } = this.#size;
    const scale = Math.min(
      // Small print is easier to read when it is drawn large and then reduced.
      this.#scale * Math.max(devicePixelRatio, 2),
      Math.sqrt(MAX_CANVAS_PIXELS / (width * height)),
      LONGEST_CANVAS_SIDE / Math.max(width, height),
    );
    const viewport = page.getViewport({ scale });
    const canvas = document.createElement('canvas');
    canvas.width = Math.ceil(viewport.width);
    canvas.height = Math.ceil(viewport.height);
    canvas.setAttribute('aria-hidden', 'true');
    await page.render({ canvas, viewport }).promise;
    this.element.querySelector('canvas')?.remove();
    this.element.prepend(canvas);
  }

  async #addText(page: PDFPageProxy): Promise<void> {
    this.#hasText = true;
    const container = document.createElement('div');
    container.className = 'text-layer';
    const viewport = page.getViewport({ scale: this.#scale });
    const layer = new TextLayer({ textContentSource: page.streamTextContent(), container, viewport });
    // pdf.js sizes the layer with CSS that Chrome 114 lacks.
    const { pageWidth, pageHeight } = viewport.rawDims as { pageWidth: number; pageHeight: number };
    container.style.setProperty('--total-scale-factor', `calc(var(--scale) * ${page.userUnit})`);
    container.style.width = `calc(var(--total-scale-factor) * ${pageWidth}px)`;
    container.style.height = `calc(var(--total-scale-factor) * ${pageHeight}px)`;
    await layer.render();
    for (const span of layer.textDivs) span.textContent = visible(span.textContent);
    if (layer.textDivs.length === 0) {
      container.setAttribute('role', 'img');
      container.setAttribute('aria-label', 'This page has no text. It may be a scan.');
    }
    this.element.append(container);
  }
}
