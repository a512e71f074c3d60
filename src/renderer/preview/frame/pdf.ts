// Only pictures and text are made of a PDF: pdf.js is given no script engine, and no layer of links or forms.
import '../../../core/base/pdfjs-polyfills.ts';
import { getDocument, GlobalWorkerOptions, VerbosityLevel } from 'pdfjs-dist/legacy/build/pdf.mjs';
import { MAX_PAGES, tell } from './messages.ts';
import type { Pages } from './pages.ts';
import { pdfConcerns } from './pdf-concerns.ts';
import { BundledData } from './pdf-data.ts';
import { PdfMarker } from './pdf-marker.ts';
import { PdfPage } from './pdf-page.ts';
import PdfWorker from './pdf-worker.ts?worker&inline';

const MAX_IMAGE_PIXELS = 100_000_000;

export async function show(data: Uint8Array, viewport: HTMLElement): Promise<Pages> {
  GlobalWorkerOptions.workerPort = new PdfWorker();
  const pdf = await getDocument({
    data,
    BinaryDataFactory: BundledData,
    maxImageSize: MAX_IMAGE_PIXELS,
    disableWorkerRendering: true,
    verbosity: VerbosityLevel.ERRORS,
  }).promise;

  // Until a page is drawn, it is taken to be of the first one's size.
  const size = (await pdf.getPage(1)).getViewport({ scale: 1 });
  const pages = Array.from(
    { length: Math.min(pdf.numPages, MAX_PAGES) },
    (_, index) => new PdfPage(pdf, index + 1, size),
  );
  const elements = pages.map(({ element }) => element);
  viewport.append(...elements);
  watch(pages, viewport, '100% 0px', (page, isNear) => {
    page.setNear(isNear);
  });
  watch(pages, viewport, '-49% 0px -50%', ({ number }, isInMiddle) => {
    if (isInMiddle) tell({ event: 'scrolled', page: number });
  });

  void (async () => {
    for await (const concern of pdfConcerns(pdf, pages.length)) tell({ event: 'found', concern });
  })().catch(() => {
    tell({ event: 'page-failed' });
  });
  return {
    count: pdf.numPages,
    marker: new PdfMarker(pdf, elements),
    layOut(width, zoom) {
      for (const page of pages) page.layOut(width, zoom);
    },
  };
}

function watch(
  pages: PdfPage[],
  root: HTMLElement,
  rootMargin: string,
  onChange: (page: PdfPage, isWithin: boolean) => void,
): void {
  const byElement = new Map<Element, PdfPage>(pages.map((page) => [page.element, page]));
  const observer = new IntersectionObserver(
    (entries) => {
      for (const { target, isIntersecting } of entries) {
        const page = byElement.get(target);
        if (page) onChange(page, isIntersecting);
      }
    },
    { root, rootMargin },
  );
  for (const { element } of pages) observer.observe(element);
}
