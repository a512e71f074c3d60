import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { sign, verify } from '../../src/core/index.ts';
import { pdf } from '../support/documents.ts';
import { newFile, newFolder } from '../support/files.ts';
import { describeWith } from '../support/needs.ts';
import { amount, pdfOf, stream, updated } from '../support/pdf.ts';
import { signerOf, smallPki } from '../support/pki.ts';
import { openPreview } from '../support/preview-window.ts';
import { tool } from '../support/run.ts';
import { NO_CARD, openWindow, signForPractice } from '../support/window.ts';

const drawing = 'BT /F 18 Tf 72 700 Td (March narrative) Tj ET';
const signedCopyOf = (file) => file.replace(/\.pdf$/, '.signed.pdf');

/** Where Poppler draws a word, in points from the top left of the page as it is shown. */
function placeOf(word, file) {
  const words = tool('pdftotext', ['-bbox', file, '-']);
  const [, x, y] = words.match(new RegExp(`xMin="([\\d.]+)" yMin="([\\d.]+)"[^>]*>${word}`, 'i')) ?? [];
  return x && { x: Number(x), y: Number(y) };
}

describeWith(['Electron', 'a display', 'pdftotext'], 'a PDF in the window', () => {
  test('is signed where the keyboard put the box, on a rotated page, and the way is remembered', async () => {
    const source = newFile('narrative.pdf', pdf({ drawing, page: '/Rotate 90' }));
    const window = await openPreview(source);
    const { page } = window;
    expect(await page.getByLabel('In a .dcarcsf package').isChecked()).toBe(true);
    await page.getByLabel('In the PDF itself').check();
    await page.getByLabel('In a box that I place').check();
    await window.frame.getByText('Your signature').waitFor();
    await window.click('move it with the arrow keys');
    await window.frame.locator('.marker:focus').waitFor();
    for (let presses = 0; presses < 40; presses++)
      await page.keyboard.press(presses % 2 ? 'ArrowLeft' : 'ArrowUp');
    await window.frame.getByLabel('4.8 inches from the left and 4.5 from the top').waitFor();
    await window.audit('pdf-place');
    await signForPractice(window);
    await page.getByText('Saved as narrative.signed.pdf').waitFor();
    await window.snapshot('pdf-signed');

    const { x, y } = placeOf('practice', signedCopyOf(source));
    expect([x > 342 && x < 342 + 216, y > 324 && y < 324 + 54]).toEqual([true, true]);

    const next = newFile('april.pdf', pdf({ drawing }));
    await window.open(next);
    await expect.poll(() => page.getByLabel('In the PDF itself').isChecked()).toBe(true);
    await signForPractice(window);
    await page.getByText('Saved as april.signed.pdf').waitFor();
    expect(await verify(signedCopyOf(next))).toMatchObject({ format: 'pdf', integrity: 'intact' });
    expect(placeOf('practice', signedCopyOf(next))).toBeUndefined();
  });

  test('is signed in the empty field that the signer picks', async () => {
    const field = (name, bottom) =>
      `<</Type/Annot/Subtype/Widget/FT/Sig/T(${name})/F 4/P 3 0 R/Rect[72 ${bottom} 288 ${bottom + 54}]>>`;
    const form = pdf({
      drawing,
      catalog: '/AcroForm<</Fields[5 0 R 6 0 R]>>',
      page: '/Annots[5 0 R 6 0 R]',
      objects: [field('Analyst', 600), field('Program manager', 500)],
    });
    const source = newFile('form.pdf', form);
    const window = await openPreview(source);
    await window.page.getByLabel('In the PDF itself').check();
    await window.page.getByLabel('Program manager').check();
    await window.frame.getByText('Your signature').waitFor();
    await window.audit('pdf-field');
    await signForPractice(window);
    await window.click('Check as a reviewer would');
    await window.heading('Valid for practice only');
    await window.frame.getByText('March narrative').waitFor();
    await window.audit('pdf-checked');
    expect(await window.page.getByText('has scripts').count()).toBe(0);
    const { y } = placeOf('practice', signedCopyOf(source));
    expect(y > 792 - 554 && y < 792 - 500).toBe(true);
  });

  test("has a field's script pointed out, also where it is disguised", async () => {
    const scripted = amount('/AA << /F << /S /JavaScript /JS (event.value = 1) >> >>');
    const hidden = pdfOf({ 7: scripted.replace('JavaScript', 'Java#53cript') }, { table: 'stream' });
    await (await openPreview(newFile('form.pdf', hidden))).sees('has scripts');
  });

  test('that was changed after signing is shown and saved as it was signed', async () => {
    const { file } = await sign(newFile('narrative.pdf', pdf({ drawing })), signerOf(smallPki().person), {
      format: 'pdf',
      offline: true,
    });
    const asSigned = readFileSync(file);
    writeFileSync(file, updated(asSigned, { 4: stream(drawing.replace('March', 'April')) }));
    const window = await openWindow({ args: [...NO_CARD, file] });
    const frame = window.page.frameLocator('iframe');
    await window.heading('Cannot be confirmed');
    await frame.getByText('March narrative').waitFor();
    await window.audit('pdf-changed');
    const out = path.join(newFolder(), 'as-signed.pdf');
    await window.pick('Save the content', out);
    await window.sees('Saved as-signed.pdf');
    expect(readFileSync(out)).toEqual(asSigned);

    await window.page.getByRole('combobox', { name: 'Showing' }).selectOption({ index: 1 });
    await frame.getByText('April narrative').waitFor();
    await window.sees('No signature vouches for this content');
    await window.snapshot('pdf-as-received');
  });
});
