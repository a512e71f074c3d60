import { AnnotationType, type PDFDocumentProxy } from 'pdfjs-dist/legacy/build/pdf.mjs';
import type { Concern } from '../../../contract/bridge.ts';

interface Scripted {
  actions?: object | null;
}

interface Annotation extends Scripted {
  annotationType: number;
  unsafeUrl?: string;
  contentsObj?: { str: string };
}

const NEVER_COMMENTS: number[] = [AnnotationType.LINK, AnnotationType.WIDGET, AnnotationType.FREETEXT];

/** The whole document first, then page by page. A concern may come more than once. */
export async function* pdfConcerns(pdf: PDFDocumentProxy, pages: number): AsyncGenerator<Concern> {
  // Not `hasJSActions`, which takes every signature field for a script.
  const fields: Scripted[] = [...((await pdf.getFieldObjects())?.values() ?? [])].flat();
  if ((await pdf.getJSActions()) || fields.some(({ actions }) => actions)) yield 'scripts';
  if ((await pdf.getAttachments())?.size) yield 'attachments';
  if (((await pdf.getMetadata()).info as { IsXFAPresent?: boolean }).IsXFAPresent) yield 'dynamic-form';
  const layers = (await pdf.getOptionalContentConfig()) as Iterable<[string, { visible: boolean }]>;
  if ([...layers].some(([, layer]) => !layer.visible)) yield 'hidden-layers';

  for (let number = 1; number <= pages; number++) {
    const page = await pdf.getPage(number);
    if ((await page.getJSActions())?.size) yield 'scripts';
    const annotations = (await page.getAnnotations({ intent: 'any' })) as Annotation[];
    if (annotations.some(({ actions }) => actions)) yield 'scripts';
    yield* new Set(annotations.flatMap(concernsOf));
  }
}

function concernsOf({ annotationType, unsafeUrl, contentsObj }: Annotation): Concern[] {
  if (annotationType === AnnotationType.FILEATTACHMENT) return ['attachments'];
  if (unsafeUrl) return ['external-links'];
  return contentsObj?.str && !NEVER_COMMENTS.includes(annotationType) ? ['comments'] : [];
}
