// pdf.js, set up to run with no page and on this thread.
import '../../../core/base/pdfjs-polyfills.ts';
import type { PDFDocumentLoadingTask } from 'pdfjs-dist/legacy/build/pdf.mjs';
import { LIMITS } from '../../common/limits.ts';

type PdfJs = typeof import('pdfjs-dist/legacy/build/pdf.mjs');
export type OperatorName = keyof PdfJs['OPS'];

async function load(): Promise<PdfJs> {
  // As it loads, it warns that it has no canvas to draw on. Nothing is drawn here.
  const warn = globalThis.console.warn.bind(globalThis.console);
  globalThis.console.warn = (): void => undefined;
  try {
    // @ts-expect-error It has no types. Loading it is what makes pdf.js parse on this thread.
    await import('pdfjs-dist/legacy/build/pdf.worker.mjs');
    return await import('pdfjs-dist/legacy/build/pdf.mjs');
  } finally {
    globalThis.console.warn = warn;
  }
}

let loading: Promise<PdfJs> | undefined;

export async function openPdf(
  bytes: Uint8Array,
): Promise<{ task: PDFDocumentLoadingTask; names: Map<number, OperatorName> }> {
  const { getDocument, OPS, VerbosityLevel } = await (loading ??= load());
  const task = getDocument({
    data: new Uint8Array(bytes),
    disableFontFace: true,
    useSystemFonts: false,
    useWasm: false,
    isOffscreenCanvasSupported: false,
    isImageDecoderSupported: false,
    maxImageSize: LIMITS.imagePixels,
    verbosity: VerbosityLevel.ERRORS,
  });
  return { task, names: new Map(Object.entries(OPS).map(([name, code]) => [code, name as OperatorName])) };
}
