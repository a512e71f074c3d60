import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { convert, docx, narrative, pdf } from '../support/documents.ts';
import { newFile } from '../support/files.ts';
import { describeWith } from '../support/needs.ts';
import { openPreview } from '../support/preview-window.ts';
import { serve } from '../support/server.ts';

function printWithChromium(app, html) {
  return app.evaluate(async ({ BrowserWindow }, content) => {
    const printer = new BrowserWindow({ show: false });
    await printer.loadURL(`data:text/html,${encodeURIComponent(content)}`);
    const bytes = await printer.webContents.printToPDF({});
    printer.destroy();
    return bytes.toString('base64');
  }, html);
}

/** A page as a scanner makes it: one image in fax coding, which pdf.js decodes in WebAssembly. */
function scan() {
  const fax = execFileSync('convert', ['-size', '200x200', 'pattern:gray50', '-scale', '400%', 'group4:-']);
  const image = `/Subtype/Image/Width 800/Height 800/BitsPerComponent 1/ColorSpace/DeviceGray/Filter/CCITTFaxDecode/DecodeParms<</K -1/Columns 800>>`;
  return pdf({
    drawing: '500 0 0 500 50 200 cm /Scan Do',
    resources: '/XObject<</Scan 5 0 R>>',
    objects: [`<<${image}/Length ${fax.length}>>stream\n${fax.toString('latin1')}\nendstream`],
  });
}

/** How many pixels of the first page are dark. */
function inkOn(frame) {
  return frame
    .locator('canvas')
    .first()
    .evaluate((canvas) => {
      const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
      return data.filter((value, index) => index % 4 === 0 && value < 100).length;
    });
}

describeWith(['Electron', 'a display', 'soffice', 'convert'], 'the preview of pages', () => {
  test('draws PDFs of LibreOffice and Chromium with their text, and scans', async () => {
    const source = narrative();
    const shown = await openPreview(convert(source, 'pdf'));
    await shown.frame.getByRole('group', { name: 'Page 1 of 2' }).getByText('Variance analysis').waitFor();
    expect(await inkOn(shown.frame)).toBeGreaterThan(1000);
    await shown.audit('preview-pdf');

    const html = Array.from(
      { length: 30 },
      (_, index) => `<h1 style="break-before: page">Chapter ${index + 1}</h1>`,
    );
    // A frame as narrow as a list of files beside it would leave it.
    await shown.resize(1000, 720);
    await shown.page.waitForFunction(() => innerWidth <= 1000);
    await shown.open(
      newFile('printed.pdf', Buffer.from(await printWithChromium(shown.app, html.join('')), 'base64')),
    );
    await shown.sees('Page 1 of 30');
    await shown.frame.getByRole('document', { name: 'Pages' }).press('End');
    await shown.frame.getByText('Chapter 30').waitFor();
    await shown.sees('Page 30 of 30');
    await expect.poll(() => shown.frame.locator('canvas').count(), { timeout: 20_000 }).toBeLessThan(6);

    const drawing = 'BT /F 18 Tf 72 700 Td (On budget.) Tj 1 g ( Over by 85,000.) Tj ET';
    await shown.open(newFile('white.pdf', pdf({ drawing })));
    await shown.sees('This file has text that cannot be seen.');
    await shown.sees('On page 1, the colour of what lies behind it: Over by 85,000.');
    await shown.frame.getByText('On budget.').waitFor();
    await shown.audit('preview-unseen-text');

    await shown.open(newFile('scan.pdf', scan()));
    await shown.frame.getByRole('img', { name: 'It may be a scan' }).waitFor();
    expect(await inkOn(shown.frame)).toBeGreaterThan(1000);

    const password =
      '{"EncryptFile":{"type":"boolean","value":"true"},"DocumentOpenPassword":{"type":"string","value":"x"}}';
    await shown.open(convert(narrative(), `pdf:writer_pdf_Export:${password}`));
    await shown.sees('It is protected by a password');
    await shown.sees('SHA-256');

    await shown.open(newFile('cut.pdf', readFileSync(source.replace(/fodt$/, 'pdf')).subarray(0, 300)));
    await shown.sees('It is damaged or cut short');
  });

  test('draws a Word document, and points out what it hides', async () => {
    const shown = await openPreview(convert(narrative(), 'docx'));
    await shown.sees('This file has hidden text, tracked changes, and comments.');
    await shown.sees('Marked as hidden text: Do not tell.');
    await shown.frame.getByRole('heading', { name: 'Variance analysis' }).waitFor();
    await shown.frame.getByRole('cell', { name: 'Propulsion' }).waitFor();
    expect(await shown.frame.locator('del').innerText()).toBe('far ');
    await shown.audit('preview-word');

    // The frame lies under the pointer, and must let the file through.
    const input = await shown.page.context().newCDPSession(shown.page);
    const data = { items: [], files: [newFile('dropped.txt', 'Dropped on the page')], dragOperationsMask: 1 };
    const drag = (type) => input.send('Input.dispatchDragEvent', { type, x: 300, y: 300, data });
    const isInvited = async () => {
      await drag('dragEnter');
      await drag('dragOver');
      return shown.page.getByText('Drop files here').isVisible();
    };
    await expect.poll(isInvited, { timeout: 20_000 }).toBe(true);
    await drag('dragOver');
    await drag('drop');
    await shown.sees('Dropped on the page');
  });

  test('draws the text in fields, content controls and moves, and says where some is left out', async () => {
    const run = (text) => `<w:r><w:t xml:space="preserve">${text}</w:t></w:r>`;
    const control = (content) => `<w:sdt><w:sdtPr/><w:sdtContent>${content}</w:sdtContent></w:sdt>`;
    const line = (text) => `<w:p>${run(text)}</w:p>`;
    const cell = (content) => `<w:tc>${content}</w:tc>`;
    const body = `<w:p>${run('Total ')}<w:fldSimple w:instr="=SUM(ABOVE)">${run('1,250')}</w:fldSimple>
      <w:r><w:fldChar w:fldCharType="separate"/><w:t>,000</w:t></w:r>
      <w:moveTo>${run(' moved')}</w:moveTo><w:hyperlink><w:ins>${run(' linked')}</w:ins></w:hyperlink></w:p>
      <w:tbl>${control(`<w:tr>${control(cell(line('Labor')))}${cell(control(line('430')))}</w:tr>`)}</w:tbl>`;
    const shown = await openPreview(newFile('form.docx', docx(body)));
    await shown.frame.getByText('Total 1,250,000 moved linked').waitFor();
    expect(await shown.frame.getByRole('cell').allTextContents()).toEqual(['Labor', '430']);
    await shown.sees('Word may lay out');
    expect(await shown.pane.getByText('This preview is partial').count()).toBe(0);

    await shown.open(newFile('later.docx', docx(`<w:p><w:unheardOf>${run('Fee')}</w:unheardOf></w:p>`)));
    await shown.sees('Some text cannot be drawn');
  });

  test('takes a field for a script only where it has one', async () => {
    const form = (field) =>
      pdf({
        catalog: '/AcroForm<</Fields[5 0 R]>>',
        page: '/Annots[5 0 R<</Subtype/Text/Rect[9 9 30 30]/Contents(Note)>>]',
        objects: [`<</Subtype/Widget/T(Field)/Rect[72 72 272 122]${field}>>`],
      });
    const shown = await openPreview(newFile('plain.pdf', form('/FT/Sig')));
    await shown.sees('This file has comments.');
    for (const type of ['Sig', 'Tx']) {
      await shown.open(newFile('scripted.pdf', form(`/FT/${type}/AA<</Fo<</S/JavaScript/JS(1)>>>>`)));
      await shown.sees('This file has scripts and comments.');
    }
  });

  test('lets a document run nothing and reach nothing', async () => {
    const { url, requests } = await serve();
    const words = (text, properties = '') => `<w:r><w:rPr>${properties}</w:rPr><w:t>${text}</w:t></w:r>`;
    const word = docx(
      `<w:p><w:hyperlink r:id="web">${words('Web link')}</w:hyperlink></w:p>
      <w:p><w:hyperlink r:id="script">${words('Script link')}</w:hyperlink></w:p>
      <w:p>${words('pay\u202e001')}</w:p><w:altChunk r:id="html"/>
      <w:p><w:r><w:pict><shape style="width:9pt;height:9pt;background:url(${url}/shape)"><imagedata r:id="image"/></shape></w:pict></w:r></w:p>`,
      [
        ['web', 'hyperlink', `${url}/link`],
        ['script', 'hyperlink', 'javascript:document.title=1'],
        ['image', 'image', `${url}/image`],
        ['html', 'aFChunk', 'page.html'],
        ['styles', 'styles', 'styles.xml'],
      ],
      {
        'word/page.html': `<html><img src="${url}/html"><script>parent.document.title = 'ran'</script></html>`,
        'word/styles.xml': `<styles><style type="paragraph" styleId="a" default="1"><rPr><color val="000;background:url(${url}/style)"/></rPr></style></styles>`,
      },
    );
    const shown = await openPreview(newFile('hostile.docx', word));
    await shown.sees('embedded objects and external links');
    await shown.frame.getByText('pay\\u202e001').waitFor();
    await shown.frame.getByText('Web link').click();
    await shown.frame.getByText('Script link').click();
    expect(await shown.frame.locator('iframe, body script, a[href]').count()).toBe(0);

    // Even code that did run in the frame would get nowhere.
    const reach = await shown.frame.locator('body').evaluate(async (_, server) => {
      const attempt = (work) =>
        Promise.resolve()
          .then(work)
          .then(
            () => 'allowed',
            () => 'refused',
          );
      const script = Object.assign(document.createElement('script'), {
        textContent: 'document.title = "ran"',
      });
      document.body.append(script);
      return {
        title: document.title,
        origin: window.origin,
        bridge: typeof window.sealbench,
        parent: await attempt(() => window.parent.sealbench),
        fetch: await attempt(() => fetch(`${server}/fetch`, { mode: 'no-cors' })),
        image: await attempt(() => Object.assign(new Image(), { src: `${server}/picture` }).decode()),
        popup: window.open(`${server}/popup`),
      };
    }, url);
    expect(reach).toEqual({
      title: 'Pages of the document',
      origin: 'null',
      bridge: 'undefined',
      parent: 'refused',
      fetch: 'refused',
      image: 'refused',
      popup: null,
    });

    await shown.open(
      newFile(
        'hostile.pdf',
        pdf({
          drawing: 'BT /F 24 Tf 72 700 Td (Click here) Tj ET',
          catalog: `/OpenAction<</S/JavaScript/JS(app.launchURL\\("${url}/script"\\))>>/Names<</EmbeddedFiles<</Names[(a)5 0 R]>>>>/OCProperties<</OCGs[7 0 R]/D<</OFF[7 0 R]>>>>`,
          page: `/Annots[<</Subtype/Link/Rect[0 0 612 792]/A<</S/URI/URI(${url}/pdf)>>>><</Subtype/Text/Rect[9 9 30 30]/Contents(Note)>>]`,
          objects: [
            '<</Type/Filespec/F(a.txt)/EF<</F 6 0 R>>>>',
            '<</Length 1>>stream\nx\nendstream',
            '<</Type/OCG/Name(Layer)>>',
          ],
        }),
      ),
    );
    await shown.sees('scripts, attachments, hidden layers, comments, and external links');
    await shown.frame.getByText('Click here').click();
    expect(shown.app.windows()).toHaveLength(1);
    expect(requests).toEqual([]);
  });
});
