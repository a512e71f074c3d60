// Puts a signature into the form: into an empty field, or a new one.
import { type PDFDict, type PDFRef } from '@cantoo/pdf-lib';
import type { Rectangle } from '../../choices.ts';
import type { PdfDocument } from '../file/document.ts';
import type { Page } from '../file/pages.ts';
import { asCount, CONTEXT } from '../file/values.ts';
import { addAppearance } from './appearance.ts';
import type { Target } from './source.ts';
import { textString, type Update, withEntries } from './update.ts';

/** Printed, and locked against being moved. */
const WIDGET_FLAGS = 4 | 128;
/** Signatures exist, and the file may only be appended to. */
const SIGNATURE_FLAGS = 3;

export function addField(
  update: Update,
  document: PdfDocument,
  target: Target,
  signature: PDFRef,
  lines: readonly string[],
): void {
  const { revision, form, pages } = document;
  const appearanceIn = (rectangle: Rectangle, page: Page | undefined): PDFDict =>
    CONTEXT.obj({ N: addAppearance(update, lines, rectangle, page) });
  const fields = revision.array(form, 'Fields');

  if ('field' in target) {
    for (const node of new Set([target.field, ...target.widgets])) {
      const {
        reference,
        dictionary,
        rectangle,
        pages: [place = 0],
      } = node;
      update.set(
        reference,
        withEntries(dictionary, {
          ...(node === target.field && { V: signature }),
          ...(rectangle && { AP: appearanceIn(rectangle, pages[place]) }),
        }),
      );
    }
    // Other programs find a signature only through the form's list.
    const top = [...document.nodes.values()].find(
      ({ dictionary }) => dictionary === target.field.lineage.at(-1),
    );
    if (top && !fields.includes(top.reference)) fields.push(top.reference);
    else if (asCount(revision.get(form, 'SigFlags')) === SIGNATURE_FLAGS) return;
  } else {
    const { page, rectangle } = target;
    const widget = update.add(
      CONTEXT.obj({
        Type: 'Annot',
        Subtype: 'Widget',
        FT: 'Sig',
        T: textString(freeName(document)),
        V: signature,
        F: WIDGET_FLAGS,
        P: page.reference,
        Rect: rectangle,
        AP: appearanceIn(rectangle, page),
      }),
    );
    fields.push(widget);
    const annotations = CONTEXT.obj([...revision.array(page.dictionary, 'Annots'), widget]);
    update.set(page.reference, withEntries(page.dictionary, { Annots: annotations }));
  }
  update.setInCatalog(
    'AcroForm',
    withEntries(form, { Fields: CONTEXT.obj(fields), SigFlags: CONTEXT.obj(SIGNATURE_FLAGS) }),
  );
}

function freeName({ nodes }: PdfDocument): string {
  const taken = new Set([...nodes.values()].map(({ name }) => name));
  let number = 1;
  while (taken.has(`Signature${number}`)) number++;
  return `Signature${number}`;
}
