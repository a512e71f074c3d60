import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { convert, docx, pdf } from '../support/documents.ts';
import { newFile } from '../support/files.ts';
import { describeWith } from '../support/needs.ts';
import { preview } from '../support/preview.ts';

async function unseenIn(name, bytes) {
  const { passages, partial } = await (await preview(name, bytes)).unseenText();
  expect(partial).toBeUndefined();
  return passages.map(({ reason, text }) => `${reason}: ${text}`);
}

describe('in a PDF', () => {
  const say = (words, { at = '72 700', size = 12, set = '' } = {}) =>
    `q BT /F ${size} Tf ${set} ${at} Td (${words}) Tj ET Q `;
  const band = (colour) => `q ${colour} rg 60 690 300 30 re f Q `;
  const picture = (grey, place = '612 0 0 792 0 0') =>
    `q ${place} cm BI /W 1 /H 1 /BPC 8 /CS /G /F /AHx ID ${grey}> EI Q `;
  const WHITE = { set: '1 g' };
  const BODY = say('The program is on schedule and within its budget.', { at: '72 400' });
  const states = '/ExtGState<</Clear<</ca 0>>/Half<</ca 0.5>>/Marker<</BM/Multiply>>>>';
  const form = (drawing) => ({
    resources: '/XObject<</X 5 0 R>>',
    objects: [`<</Subtype/Form/BBox[0 0 612 792]/Length ${drawing.length}>>stream\n${drawing}\nendstream`],
  });

  test.each([
    ['white on the paper', say('over cost', WHITE), 'same-colour'],
    ['nearly white', say('over cost', { set: '0.98 g' }), 'same-colour'],
    ['white in CMYK', say('over cost', { set: '0 0 0 0 k' }), 'same-colour'],
    ['navy on navy', band('0 0 0.4') + say('over cost', { set: '0 0 0.4 rg' }), 'same-colour'],
    ['white beside a dark band', band('0 0 0') + say('over cost', { ...WHITE, at: '72 600' }), 'same-colour'],
    [
      'white in the hole of a frame',
      'q 0 0 612 792 re 20 20 572 752 re f* Q ' + say('over cost', WHITE),
      'same-colour',
    ],
    [
      'white where a dark fill is clipped away',
      'q 0 0 9 9 re W n 0 0 612 792 re f Q ' + say('over cost', WHITE),
      'same-colour',
    ],
    ['white on white stationery', picture('FF') + say('over cost', WHITE), 'same-colour'],
    ['one point high', say('over cost', { size: 1 }), 'tiny'],
    ['shrunk by the page', `q 0.1 0 0 0.1 0 0 cm ${say('over cost')} Q `, 'tiny'],
    ['squeezed flat', say('over cost', { set: '2 Tz' }), 'tiny'],
    ['left of the page', say('over cost', { at: '-500 700' }), 'off-page'],
    ['above the page', say('over cost', { at: '72 900' }), 'off-page'],
    ['under a black box', say('over cost') + band('0 0 0'), 'covered'],
    ['never painted', say('over cost', { set: '3 Tr' }), 'transparent'],
    ['with no opacity', say('over cost', { set: '/Clear gs' }), 'transparent'],
  ])('points out text %s', async (_, drawing, reason) => {
    expect(await unseenIn('a.pdf', pdf({ drawing: drawing + BODY, resources: states }))).toEqual([
      `${reason}: over cost`,
    ]);
  });

  test('follows forms, the crop box and runs of single letters', async () => {
    expect(await unseenIn('a.pdf', pdf({ drawing: '1 g /X Do', ...form(say('in a form')) }))).toEqual([
      'same-colour: in a form',
    ]);
    expect(
      await unseenIn('a.pdf', pdf({ drawing: say('cropped') + BODY, page: '/CropBox[0 0 612 600]' })),
    ).toEqual(['off-page: cropped']);
    const letters = 'BT /F 12 Tf 72 700 Td (Cost) Tj 1 g [(o)(v)5(er)-300(run)] TJ 0 g ( is fine) Tj ET';
    expect(await unseenIn('a.pdf', pdf({ drawing: letters }))).toEqual(['same-colour: over run']);
  });

  test.each([
    ['white on a dark band', band('0 0 0.4') + say('Heading', WHITE) + BODY],
    ['white on a thick line', 'q 30 w 60 705 m 360 705 l S Q ' + say('Heading', WHITE) + BODY],
    ['white on a dark picture', picture('10', '300 0 0 30 60 690') + say('Heading', WHITE) + BODY],
    ['white with a dark outline', say('Heading', { set: '1 g 2 Tr' }) + BODY],
    ['grey small print', say('Footnote', { size: 5, set: '0.6 g' })],
    ['a small font that is drawn large', `q 12 0 0 12 0 0 cm ${say('Words', { size: 1, at: '6 50' })} Q`],
    ['a marker over words', say('Words') + `q /Marker gs ${band('1 1 0')} Q q /Half gs ${band('1 1 0')} Q`],
    [
      "a scan's text, unpainted",
      picture('F0') + say('Recognized', { set: '3 Tr' }) + say('.', { size: 1, set: '3 Tr' }),
    ],
    ["a scan's text, under the picture", say('Recognized') + say('speck', { size: 1 }) + picture('F0')],
    ["a scan's text, in white", picture('FF') + say('Recognized', WHITE)],
    [
      'the text of a scanned figure',
      picture('F0', '300 0 0 30 60 690') + say('Recognized', { set: '3 Tr' }) + BODY,
    ],
    ['white spaces', say('   ', WHITE) + BODY],
  ])('%s is no alarm', async (_, drawing) => {
    expect(await unseenIn('a.pdf', pdf({ drawing, resources: states }))).toEqual([]);
  });

  test('says so where it could not search', async () => {
    const { partial } = await (await preview('a.pdf', '%PDF-1.7\nruined')).unseenText();
    expect(partial).toContain('not searched');
  });
});

describe('in a Word document', () => {
  const run = (properties, words = 'over cost') =>
    `<w:r><w:rPr>${properties}</w:rPr><w:t>${words}</w:t></w:r>`;
  const paragraph = (content, properties = '') => `<w:p><w:pPr>${properties}</w:pPr>${content}</w:p>`;
  const colour = (digits) => `<w:color w:val="${digits}"/>`;
  const shade = (digits) => `<w:shd w:val="clear" w:color="auto" w:fill="${digits}"/>`;
  const white = paragraph(run(colour('FFFFFF')));
  const cell = (content, properties = '') => `<w:tc><w:tcPr>${properties}</w:tcPr>${content}</w:tc>`;
  const table = (rows, properties = '') =>
    `<w:tbl><w:tblPr>${properties}</w:tblPr>${rows.map((row) => `<w:tr>${row}</w:tr>`).join('')}</w:tbl>`;
  const shape = (fill, content = '', x = 0) =>
    `<w:r><w:drawing><wp:anchor><wp:positionH><wp:posOffset>${x}</wp:posOffset></wp:positionH><wp:extent cx="900000" cy="900000"/><wps:wsp><wps:spPr>${fill}</wps:spPr><w:txbxContent>${content}</w:txbxContent></wps:wsp></wp:anchor></w:drawing></w:r>`;
  const NAVY = '<a:solidFill><a:srgbClr val="000066"/></a:solidFill>';
  const GRID = '<w:tblStyle w:val="Grid"/>';
  const styles = `<w:styles>
    <w:style w:type="character" w:styleId="Pale"><w:rPr>${colour('FFFFFF')}</w:rPr></w:style>
    <w:style w:type="character" w:styleId="Paler"><w:basedOn w:val="Pale"/></w:style>
    <w:style w:type="paragraph" w:styleId="Band"><w:pPr>${shade('000066')}</w:pPr><w:rPr>${colour('FFFFFF')}</w:rPr></w:style>
    <w:style w:type="table" w:styleId="Grid"><w:tblStylePr w:type="firstRow"><w:tcPr>${shade('000066')}</w:tcPr></w:tblStylePr></w:style></w:styles>`;
  const word = (body, footer = '') =>
    docx(
      body,
      [
        ['s', 'styles', 'styles.xml'],
        ['t', 'theme', 'theme.xml'],
        ['f', 'footer', 'footer.xml'],
      ],
      {
        'word/styles.xml': styles,
        'word/theme.xml':
          '<a:theme><a:clrScheme><a:lt1><a:sysClr val="window" lastClr="FFFFFF"/></a:lt1></a:clrScheme></a:theme>',
        'word/footer.xml': `<w:ftr>${footer}</w:ftr>`,
      },
    );

  test.each([
    ['white on the paper', word(white), 'same-colour'],
    [
      'in two runs',
      word(paragraph(run(colour('FFFFFF'), 'over ') + run(colour('fefefe'), 'cost'))),
      'same-colour',
    ],
    ['white by an inherited style', word(paragraph(run('<w:rStyle w:val="Paler"/>'))), 'same-colour'],
    [
      'white by the theme',
      word(paragraph(run('<w:color w:val="000000" w:themeColor="background1"/>'))),
      'same-colour',
    ],
    ['white in a footer', word('', white), 'same-colour'],
    [
      'navy in a navy cell',
      word(table([cell(paragraph(run(colour('000066'))), shade('000066'))])),
      'same-colour',
    ],
    [
      'black under a black highlight',
      word(paragraph(run(colour('000000') + '<w:highlight w:val="black"/>'))),
      'same-colour',
    ],
    ["white below a table's dark heading", word(table([cell('<w:p/>'), cell(white)], GRID)), 'same-colour'],
    ['white after a dark cell', word(table([cell('<w:p/>', shade('000066')) + cell(white)])), 'same-colour'],
    [
      'white on the page after a cover',
      word(paragraph(shape(NAVY) + '<w:r><w:br w:type="page"/></w:r>') + white),
      'same-colour',
    ],
    ['white in a clear text box', word(paragraph(shape('<a:noFill/>', white))), 'same-colour'],
    ['one point high', word(paragraph(run('<w:sz w:val="2"/>'))), 'tiny'],
    ['indented off the page', word(paragraph(run(''), '<w:ind w:left="-20000"/>')), 'off-page'],
    ['in a frame off the page', word(paragraph(run(''), '<w:framePr w:x="30000" w:y="100"/>')), 'off-page'],
    ['in a text box off the page', word(paragraph(shape(NAVY, paragraph(run('')), 20_000_000))), 'off-page'],
    ['marked hidden', word(paragraph(run('<w:vanish/>'))), 'hidden'],
  ])('points out text %s', async (_, bytes, reason) => {
    expect(await unseenIn('a.docx', bytes)).toEqual([`${reason}: over cost`]);
  });

  test.each([
    ['white in a dark cell', table([cell(white, shade('000066'))])],
    ['white in a table within a dark cell', table([cell(table([cell(white)]), shade('000066'))])],
    ["white in a table style's heading", table([cell(white)], GRID)],
    ['a style of white on navy', paragraph(run(''), '<w:pStyle w:val="Band"/>')],
    ['automatic colour on black', paragraph(run(colour('auto')), shade('000000'))],
    ['white in a dark text box', paragraph(shape(NAVY, white))],
    ["a cover's title over a dark shape", white + paragraph(shape(NAVY))],
    ['a white paragraph mark', paragraph(run(''), `<w:rPr>${colour('FFFFFF')}<w:sz w:val="2"/></w:rPr>`)],
    [
      'text that once was white',
      paragraph(run(`<w:rPrChange><w:rPr>${colour('FFFFFF')}</w:rPr></w:rPrChange>`)),
    ],
    ['a tiny spacer', paragraph(run('<w:sz w:val="2"/>', ' '))],
  ])('%s is no alarm', async (_, body) => {
    expect(await unseenIn('a.docx', word(body))).toEqual([]);
  });
});

describeWith(['soffice'], 'as LibreOffice saves it', () => {
  const PAGE = `<html><body><p style="background:#002060;color:#fff">Variance analysis</p>
    <table><tr><td bgcolor="#002060"><font color="#ffffff">Element</font></td><td>Propulsion</td></tr></table>
    <p>On budget. <font color="#ffffff">Over by 85,000.</font></p><p>Small: <span style="font-size:2pt">no reserve left</span></p></body></html>`;

  test.each(['docx:MS Word 2007 XML', 'pdf:writer_web_pdf_Export'])('%s', async (format) => {
    const file = convert(newFile('narrative.html', PAGE), format);
    expect(await unseenIn(`a.${format.split(':')[0]}`, readFileSync(file))).toEqual([
      'same-colour: Over by 85,000.',
      'tiny: no reserve left',
    ]);
  });
});
