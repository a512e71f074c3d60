// What is settled before the PIN is asked: whether the file can be signed, and where.
import { PDFBool, PDFRef } from '@cantoo/pdf-lib';
import { SealbenchError } from '../../../base/errors.ts';
import { quote } from '../../../base/text.ts';
import type { InputFile } from '../../../files/input-file.ts';
import type { FormatChoices, Rectangle, SignatureField, SignaturePlace } from '../../choices.ts';
import { LONGEST_DETAIL } from '../../common/documents.ts';
import { cannotSign, checkEarlierSignatures } from '../../common/signing.ts';
import { MAX_SHARE_OF_PAGE } from '../changes/signature-fields.ts';
import type { FormNode, PdfDocument } from '../file/document.ts';
import { Encrypted } from '../file/encryption.ts';
import { areaOf, boxOf, inherited, overlapOf, type Page } from '../file/pages.ts';
import { orUnreadable, Unreadable } from '../file/unreadable.ts';
import { asCount, entryOf } from '../file/values.ts';
import { inspect } from '../inspect.ts';
import { MAX_PDF_BYTES, openPdf } from '../open.ts';
import { isPdf } from '../recognize.ts';

/** Left free for the signature and its evidence, so that the signed file is within the limit too. */
const ROOM = 56 << 20;
const READ_ONLY = 1;
const NOWHERE: Rectangle = [0, 0, 0, 0];
/** In points. A smaller box holds no legible text. */
const LEAST_SIDE = 10;
const AS_PACKAGE = 'Sign it as a .dcarcsf, or save it as a new PDF first.';

/** An empty field with the widgets that show it, or the place for a new one. */
export type Target = { field: FormNode; widgets: FormNode[] } | { page: Page; rectangle: Rectangle };
type EmptyField = Extract<Target, { field: FormNode }>;

export async function emptyFieldsIn(input: InputFile): Promise<SignatureField[]> {
  const latest = (await openPdf(input))?.latest;
  const fields = !latest || latest instanceof Unreadable ? [] : orUnreadable(() => emptyFieldsOf(latest));
  return (fields instanceof Unreadable ? [] : fields).map(({ field, widgets }) => {
    const shown = widgets.find(({ pages, rectangle = NOWHERE }) => pages.length > 0 && areaOf(rectangle) > 0);
    return {
      name: field.name,
      page: shown ? (shown.pages[0] ?? 0) + 1 : null,
      rectangle: shown?.rectangle ?? NOWHERE,
    };
  });
}

function emptyFieldsOf({ revision, nodes }: PdfDocument): EmptyField[] {
  const byName = new Map<string, FormNode[]>();
  for (const node of nodes.values()) {
    if (node.type === 'Sig')
      byName
        .set(node.name, byName.get(node.name) ?? [])
        .get(node.name)
        ?.push(node);
  }
  return [...byName.values()].flatMap((group) => {
    const [field] = group;
    const widgets = group.filter(({ rectangle }) => rectangle);
    const isLocked = ({ lineage }: FormNode): boolean =>
      ((asCount(inherited(revision, lineage, 'Ff')) ?? 0) & READ_ONLY) !== 0;
    // Two fields of one name cannot be told apart.
    const isOneField =
      field && widgets.length > 0 && group.every(({ lineage }) => lineage.includes(field.dictionary));
    return isOneField && !group.some((node) => node.value || isLocked(node)) ? { field, widgets } : [];
  });
}

export async function checkSource(input: InputFile, choices: FormatChoices): Promise<void> {
  if (choices.hash === 'sha1')
    throw new SealbenchError(
      'usage',
      'A PDF is signed with SHA-256 or better. Choose sha256, sha384 or sha512.',
    );
  if ((choices.comment?.length ?? 0) > LONGEST_DETAIL)
    throw new SealbenchError('usage', `A reason may have ${LONGEST_DETAIL} characters at most. Shorten it.`);
  const { isSigned } = await readSource(input, choices.place);
  if (!isSigned) return;
  const { findings, signatures } = await inspect(input, { advance: () => undefined });
  checkEarlierSignatures(
    input,
    [...findings, ...signatures.flatMap((found) => found.findings ?? [])],
    signatures.length,
    true,
  );
}

export async function readSource(
  input: InputFile,
  place: SignaturePlace | undefined,
): Promise<{ document: PdfDocument; target: Target; isSigned: boolean }> {
  if (!(await isPdf(input))) throw cannotSign(input, 'It is not a PDF', 'Sign it in another format.');
  const pdf = input.size > MAX_PDF_BYTES - ROOM ? undefined : await openPdf(input);
  if (!pdf)
    throw cannotSign(
      input,
      `It is larger than ${(MAX_PDF_BYTES - ROOM) >> 20} MiB`,
      'Sign it as a .dcarcsf.',
    );
  const { latest, signatures } = pdf;
  if (latest instanceof Encrypted)
    throw cannotSign(
      input,
      'It is encrypted',
      'Sign a copy that has no password and no restrictions, or sign it as a .dcarcsf.',
    );
  const closed = signatures.find(({ permission }) => permission < 2);
  if (closed)
    throw cannotSign(
      input,
      `It was ${closed.certifies ? 'certified' : 'locked'} with a signature that forbids any other`,
      'Ask its author for a copy that allows signing, or sign it as a .dcarcsf.',
    );
  const isSigned = signatures.length > 0;
  const source =
    latest instanceof Unreadable
      ? latest
      : orUnreadable(() => {
          const { revision } = latest;
          if (!(entryOf(revision.trailer, 'Root') instanceof PDFRef))
            throw new Unreadable('it has no catalog');
          if (revision.get(revision.catalog, 'NeedsRendering') === PDFBool.True)
            throw cannotSign(
              input,
              'It is a dynamic XFA form, whose pages are not what Acrobat shows',
              'Print it to a new PDF, and sign that.',
            );
          return { document: latest, target: targetOf(input, latest, place, isSigned), isSigned };
        });
  if (source instanceof Unreadable)
    throw cannotSign(input, `It cannot be read with certainty: ${source.message}`, AS_PACKAGE);
  return source;
}

function targetOf(
  input: InputFile,
  document: PdfDocument,
  place: SignaturePlace | undefined,
  isSigned: boolean,
): Target {
  const refusal = (what: string): SealbenchError =>
    new SealbenchError('usage', `${quote(input.path)} ${what}`);
  const { pages, revision } = document;
  if (place && 'field' in place) {
    const fields = emptyFieldsOf(document);
    const names = fields.slice(0, 20).map(({ field }) => quote(field.name));
    const wanted = fields.find(({ field }) => field.name === place.field);
    if (wanted) return wanted;
    throw refusal(
      `has no empty signature field ${quote(place.field)}. ${names.length > 0 ? `Choose one of ${names.join(', ')}.` : 'Place the signature on a page instead.'}`,
    );
  }
  if (pages.length === 0) throw new Unreadable('it has no pages');
  const page = pages[(place?.page ?? 1) - 1];
  if (!page) throw refusal(`has no page ${place?.page}. Choose one from 1 to ${pages.length}.`);
  if (!place) return { page, rectangle: NOWHERE };

  const box = boxOf(revision, page);
  const rectangle = overlapOf(place.rectangle, box);
  const [left, bottom, right, top] = rectangle;
  const isInside = rectangle.every((edge, index) => Math.abs(edge - (place.rectangle[index] ?? NaN)) <= 1);
  if (!isInside || !(Math.min(right - left, top - bottom) >= LEAST_SIDE))
    throw refusal(
      `cannot show a signature in that box. Give its left, bottom, right and top within ${box.map(Math.round).join(',')}, at least ${LEAST_SIDE} points apart.`,
    );
  if (isSigned && areaOf(rectangle) > MAX_SHARE_OF_PAGE * areaOf(box))
    throw refusal(
      'is signed already, and so large a box would count as a change to it. Choose a smaller one.',
    );
  return { page, rectangle: rectangle.map((edge) => Math.round(edge * 100) / 100) as Rectangle };
}
