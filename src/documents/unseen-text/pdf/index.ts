import { PassageCollector, type UnseenText } from '../passages.ts';
import type { Box } from './geometry.ts';
import { judgePage } from './judge.ts';
import { marksOf } from './operators.ts';
import { openPdf } from './pdfjs.ts';

/** Decoding the pictures of a long scan is what takes time. */
const MAX_MILLISECONDS = 20_000;

export async function unseenTextOfPdf(bytes: Uint8Array): Promise<UnseenText> {
  const deadline = Date.now() + MAX_MILLISECONDS;
  const found = new PassageCollector();
  const { task, names } = await openPdf(bytes);
  let searched = 0;
  try {
    const pdf = await task.promise;
    const layers = await pdf.getOptionalContentConfig();
    while (searched < pdf.numPages && Date.now() < deadline) {
      const page = await pdf.getPage(searched + 1);
      const marks = await marksOf(page, { names, isLayerOn: (layer) => Boolean(layers.isVisible(layer)) });
      for (const { text, reason } of judgePage(marks, page.view as unknown as Box, page.userUnit))
        found.add(text, reason, page.pageNumber);
      page.cleanup();
      searched++;
      // pdf.js works through promises alone, which would keep this process from answering anything else.
      await new Promise(setImmediate);
    }
    if (searched === pdf.numPages) return found.result();
  } catch {
    // A password or damage, which the preview names. The pages before it still count.
  } finally {
    await task.destroy();
  }
  const rest = searched === 0 ? 'The pages' : `The pages after page ${searched}`;
  return found.result(`${rest} were not searched for invisible text.`);
}
