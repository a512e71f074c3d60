// What may follow a signature, and what may not.
import { describe, expect, test } from 'vitest';
import { colleague, replaced, reportOn, stranger, verdictOn } from '../../support/formats.ts';
import {
  amount,
  bytesOf,
  catalog,
  certification,
  field,
  form,
  look,
  OBJECTS,
  offsetOf,
  page,
  pdfOf,
  sealed,
  signature,
  signedAsManager,
  stream,
  textOf,
  updated,
  words,
} from '../../support/pdf.ts';

const CHANGED = 'indeterminate changed-after-signing';
const FORBIDDEN = 'invalid change-forbidden changed-after-signing';
const once = signedAsManager();
const certified = (permission) => signedAsManager(pdfOf(), { entries: certification(permission) });
const countersigned = (bytes, objects, options) =>
  sealed(updated(bytes, { 20: signature(), ...objects }, options), { by: colleague, ...options });

const AS_REVIEWER = { 9: field('Reviewer', '/V 20 0 R /AP << /N 21 0 R >>'), 21: look() };
const inNewField = (entries = '', rectangle) => ({
  3: page('22 0 R'),
  6: form('22 0 R'),
  21: look(),
  22: field('Third', `/V 20 0 R /AP << /N 21 0 R >> ${entries}`, rectangle),
});
const NOTE = { 3: page('30 0 R'), 30: '<< /Subtype /FreeText /Rect [72 690 300 730] /Contents (Pay 900) >>' };
const FILLED_IN = { 7: amount('/V (900)') };
const NEW_TEXT = { 4: words('Pay 900') };

const CHANGES = {
  "a page's text is replaced": NEW_TEXT,
  'a page gets other contents': { 3: page('', '/Contents 30 0 R'), 30: words('Pay 900') },
  'a page gets more contents': { 3: page('', '/Contents [4 0 R 30 0 R]'), 30: words('and 900') },
  "a page's contents are freed": { 4: null },
  'a font is replaced': { 5: OBJECTS[5].replace('Helvetica', 'Symbol') },
  'a page is cropped': { 3: page('', '/Contents 4 0 R /CropBox [0 0 595 600]') },
  'a page is cropped to nothing': { 3: page('', '/Contents 4 0 R /CropBox [900 900 999 999]') },
  'a page is turned': { 3: page('', '/Contents 4 0 R /Rotate 180') },
  'pages are cropped from above': { 2: '<< /Type /Pages /Kids [3 0 R] /Count 1 /CropBox [0 0 595 600] >>' },
  'a cover page is put in front': {
    2: '<< /Type /Pages /Kids [30 0 R 3 0 R] /Count 2 >>',
    30: '<< /Type /Page /Parent 2 0 R /MediaBox [0 0 612 792] >>',
  },
  'the page is removed': { 2: '<< /Type /Pages /Kids [] /Count 0 >>' },
  'a note is added': NOTE,
  'a note is written into the list itself': { 3: page(NOTE[30]) },
  'a note poses as a signature field': {
    ...NOTE,
    6: form('30 0 R'),
    30: NOTE[30].replace('/Rect', '/FT /Sig /T (N) /Rect'),
  },
  'a field is filled in': FILLED_IN,
  'a field is hidden': { 7: amount('/V (100) /F 2') },
  'a field gets another appearance': { 7: amount('/V (100) /AP << /N 30 0 R >>'), 30: look() },
  'a field is taken off its page': { 3: page().replace('7 0 R', '') },
  'a text field is added': { 3: page('30 0 R'), 6: form('30 0 R'), 30: amount().replace('Amount', 'Other') },
  'the font that a field names is supplied': { 6: form('', '/DR << /Font << /Helv 5 0 R >> >>') },
  'an XFA form is added': { 6: form('', '/XFA 30 0 R'), 30: stream('<xdp/>') },
  'an empty signature field gets an appearance': { 9: field('Reviewer', '/AP << /N 30 0 R >>'), 30: look() },
  'an empty signature field is added with an appearance': {
    ...inNewField(),
    22: field('Third', '/AP << /N 21 0 R >>'),
  },
  'an empty signature field is added with a background': {
    ...inNewField(),
    22: field('Third', '/MK << /BG [1] >>'),
  },
  'an empty signature field with an appearance poses as a link': {
    ...inNewField(),
    22: field('Third', '/AP << /N 21 0 R >> /TU (/Subtype /Link)').replace('/Widget', '/W#69dget'),
  },
  'an empty signature field has a script in a parent that nothing lists': {
    3: page('22 0 R'),
    22: field('Third', '/Parent 23 0 R'),
    23: '<< /T (Group) /AA << /F << /S /JavaScript /JS (1) >> >> >>',
  },
  "the signature's own appearance is replaced": {
    8: field('Manager', '/V 10 0 R /AP << /N 30 0 R >>'),
    30: look(),
  },
  'the signature is shown a second time': {
    ...inNewField(),
    22: field('Third', '/V 10 0 R /AP << /N 21 0 R >>'),
  },
  'the signature is cleared': { 8: field('Manager') },
  'a script is added': { 1: catalog('/OpenAction << /S /JavaScript /JS (1) >>') },
  'a file is attached': { 1: catalog('/Names << /EmbeddedFiles << /Names [] >> >>') },
};

describe.each(['plain', 'stream', 'hybrid'])('with a %s table', (table) => {
  test.each(Object.entries(CHANGES))('it is a change when %s', async (_, objects) => {
    expect(await verdictOn(updated(once, objects, { table }))).toBe(CHANGED);
  });

  test.each(
    Object.entries({
      nothing: {},
      metadata: { 1: catalog('/Metadata 30 0 R /LastModified (D:2026)'), 30: stream('<x:xmpmeta/>') },
      'validation data': {
        1: catalog('/DSS << /Certs [30 0 R] >> /Extensions << >>'),
        30: stream(colleague.der),
      },
      'objects as they were': { 3: page(), 4: OBJECTS[4], 5: OBJECTS[5] },
      "iText's mark on the pages": { 2: OBJECTS[2].replace('/Count', '/ITXT (5.0.4) /Count') },
      'a blank signature field': {
        ...inNewField(),
        21: look('% DSBlank\n'),
        22: field('Third', '/MK << >> /AP << /N 21 0 R >>'),
      },
    }),
  )('it is harmless to add %s', async (_, objects) => {
    expect(await verdictOn(updated(once, objects, { table }))).toBe('valid');
  });
});

test.each(Object.entries(CHANGES).filter(([what]) => !/signature/.test(what)))(
  'a second signature does not excuse it when %s',
  async (_, objects) => {
    const { verdict, signatures, documents } = await reportOn(
      countersigned(once, { ...objects, ...AS_REVIEWER }),
    );
    expect([verdict, ...signatures.map((each) => each.verdict)]).toEqual([
      'indeterminate',
      'indeterminate',
      'valid',
    ]);
    expect(documents.map(({ signedBy }) => signedBy)).toEqual([[0], [1]]);
  },
);

describe('a further signature', () => {
  test.each([
    ['in an empty field', AS_REVIEWER, 'valid'],
    ['in a new field', inNewField(), 'valid'],
    ['over the whole page', inNewField('', '0 0 595 792'), CHANGED],
    ['with an action', inNewField('/AA << /PO << /S /Hide /T (Amount) >> >>'), CHANGED],
    [
      'in a field that it moves',
      { ...AS_REVIEWER, 9: field('Reviewer', '/V 20 0 R', '72 690 272 740') },
      CHANGED,
    ],
    [
      'as a part of another field',
      { ...inNewField('/Parent 7 0 R'), 6: form(), 7: amount('/V (100) /Kids [22 0 R]') },
      CHANGED,
    ],
    ["under another field's name", { ...inNewField(), 22: field('Amount', '/V 20 0 R') }, CHANGED],
  ])('%s', async (_, objects, verdict) => {
    expect(await verdictOn(countersigned(once, objects))).toBe(verdict);
  });

  test('by a stranger leaves the file unconfirmed', async () => {
    expect(await verdictOn(countersigned(once, AS_REVIEWER, { by: stranger }))).toBe(
      'indeterminate root-untrusted',
    );
  });

  test('is still reported once it has been dropped from the form', async () => {
    const report = await reportOn(updated(countersigned(once, AS_REVIEWER), { 9: OBJECTS[9] }));
    expect([report.verdict, report.signatures.length]).toEqual(['indeterminate', 2]);
  });

  test('stands alone, with a warning, where the first was cleared before it', async () => {
    const bytes = countersigned(once, { ...AS_REVIEWER, ...NEW_TEXT, 8: OBJECTS[8] });
    expect(await verdictOn(bytes)).toBe('valid signature-removed');
    expect((await reportOn(bytes)).signatures).toMatchObject([{ name: 'Second Signer' }]);
  });

  const TAGGED = '/StructTreeRoot 50 0 R /Metadata 54 0 R';
  const tagged = signedAsManager(
    pdfOf(
      {
        1: catalog(`${TAGGED} /Perms << /UR3 55 0 R >>`),
        50: '<< /Type /StructTreeRoot /K 51 0 R /ParentTree 53 0 R /ParentTreeNextKey 1 >>',
        51: '<< /S /Document /P 50 0 R /K 52 0 R >>',
        52: '<< /S /P /P 51 0 R /Pg 3 0 R /K 0 >>',
        53: '<< /Nums [0 [52 0 R]] >>',
        54: stream('<x:xmpmeta/>'),
        55: '<< /Type /Sig /SubFilter /adbe.pkcs7.detached /ByteRange [0 1 2 3] /Contents <00> >>',
      },
      { table: 'stream' },
    ),
    { table: 'stream' },
  );
  const AS_ACROBAT = {
    ...inNewField('/StructParent 1 /MK << >> /Lock << /Type /SigFieldLock /Action /All >>'),
    1: catalog(`${TAGGED} /DSS << >> /Extensions << /ADBE << /ExtensionLevel 8 >> >>`),
    3: '<< /Annots 23 0 R /Contents 4 0 R /CropBox [0.0 0.0 595.276 792.0] /MediaBox [0.0 0.0 595.276 792.0] /Parent 2 0 R /Resources 24 0 R /Rotate 0 /StructParents 0 /Tabs /S /Type /Page >>',
    6: form('22 0 R', '/SigFlags 3 /DR << /Font << /ZaDb 5 0 R >> /XObject << /FRM 21 0 R >> >>'),
    7: amount('/V (100) /Ff 1'),
    23: '[7 0 R 8 0 R 9 0 R 22 0 R]',
    24: '<< /Font << /F1 5 0 R >> >>',
    25: '<< /S /Form /P 51 0 R /Pg 3 0 R /K << /Type /OBJR /Obj 22 0 R >> >>',
    26: '<< /ModDate (D:2026) >>',
    50: '<< /Type /StructTreeRoot /K 51 0 R /ParentTree 53 0 R /ParentTreeNextKey 2 >>',
    51: '<< /S /Document /P 50 0 R /K [52 0 R 25 0 R] >>',
    53: '<< /Nums [0 [52 0 R] 1 25 0 R] >>',
    54: stream('<x:xmpmeta>later</x:xmpmeta>'),
  };
  const asAcrobat = (objects) =>
    countersigned(
      tagged,
      { ...AS_ACROBAT, ...objects },
      { table: 'stream', trailer: '/Root 1 0 R /Info 26 0 R' },
    );

  test('may rewrite the metadata, the catalog, the page and the tags, and lock fields', async () => {
    const { verdict, summary } = await reportOn(asAcrobat());
    expect(verdict).toBe('valid');
    expect(summary).toContain('Signed by Test Signer and Second Signer and unchanged');
  });

  test.each([
    ['give a tag other words', { 52: '<< /S /P /P 51 0 R /Pg 3 0 R /K 0 /ActualText (Pay 900) >>' }],
    ['drop a tag', { 51: '<< /S /Document /P 50 0 R /K [25 0 R] >>' }],
    ['add a tag for something else', { 25: '<< /S /P /P 51 0 R /Pg 3 0 R /K 0 >>' }],
    ['alter what it moves into an object of its own', { 24: '<< /Font << >> >>' }],
  ])('may not %s', async (_, objects) => {
    expect(await verdictOn(asAcrobat(objects))).toBe(CHANGED);
  });
});

test('a page may spell out what it inherited, and a field may be rounded', async () => {
  const shared = '/MediaBox [0 0 612 792] /Resources 30 0 R /Rotate 90';
  const leaf = (entries) =>
    `<< /Type /Page /Parent 2 0 R /Annots [7 0 R 8 0 R] /Contents 4 0 R ${entries} >>`;
  const coloured = (grey) => amount(`/MK << /BC [${grey}] >>`);
  const bytes = signedAsManager(
    pdfOf({
      2: OBJECTS[2].replace('/Count', `${shared} /Count`),
      3: leaf(''),
      7: coloured(0.2),
      30: '<< >>',
    }),
  );
  expect(await verdictOn(updated(bytes, { 3: leaf(shared), 7: coloured(0.199997) }))).toBe('valid');
});

describe('after a certification', () => {
  test.each([
    ['a filled field', FILLED_IN, [FORBIDDEN, CHANGED, CHANGED]],
    ['a note', NOTE, [FORBIDDEN, FORBIDDEN, CHANGED]],
    ['other text', NEW_TEXT, [FORBIDDEN, FORBIDDEN, FORBIDDEN]],
    ['validation data', { 1: catalog('/DSS << >>') }, ['valid', 'valid', 'valid']],
  ])('%s is judged by its permission', async (_, objects, verdicts) => {
    expect(
      await Promise.all([1, 2, 3].map((level) => verdictOn(updated(certified(level), objects)))),
    ).toEqual(verdicts);
  });

  test('a signature is forbidden at level 1, and pointed out where no field was left for it', async () => {
    expect(await verdictOn(countersigned(certified(1), AS_REVIEWER))).toBe(FORBIDDEN);
    expect(await verdictOn(countersigned(certified(2), AS_REVIEWER))).toBe('valid');
    expect(await verdictOn(countersigned(certified(2), inNewField()))).toBe('valid signature-placed-later');
  });

  test('a lock on the whole document counts like one, and cannot be taken off', async () => {
    const locked = signedAsManager(pdfOf(), {
      objects: { 8: field('Manager', '/V 10 0 R /Lock << /Action /All /P 1 >>') },
    });
    expect(await verdictOn(updated(locked, { ...FILLED_IN, 8: field('Manager', '/V 10 0 R') }))).toBe(
      FORBIDDEN,
    );
  });
});

describe('what was prepared before signing cannot be brought out', () => {
  const prepared = (objects) => signedAsManager(pdfOf(objects));

  test('by pointing the table at a hidden copy', async () => {
    const hiding = signedAsManager(pdfOf({}, { unlisted: `4 0 obj\n${words('Pay 900')}\nendobj\n` }));
    expect(await verdictOn(hiding)).toBe('valid');
    expect(await verdictOn(updated(hiding, { 4: offsetOf(hiding, 4) }))).toBe(CHANGED);
  });

  test('by making a viewer mend the file', async () => {
    const unlisted = `4 0 obj\n${words('Pay 900')}\nendobj\n`;
    const hiding = signedAsManager(pdfOf({ 1: catalog('/Version 30 0 R'), 30: '/1.7' }, { unlisted }));
    expect(await verdictOn(updated(hiding, { 30: null }))).toBe(CHANGED);
    expect(await verdictOn(bytesOf(textOf(hiding) + ' '.repeat(30_000)))).toBe(CHANGED);
  });

  test('by replacing a catalog that doubles as an action', async () => {
    const action = (script) => catalog(`/OpenAction 1 0 R /S /JavaScript /JS (${script})`);
    const moved = (objects) =>
      verdictOn(
        updated(prepared({ 1: action(1) }), { 30: action(1), ...objects }, { trailer: '/Root 30 0 R' }),
      );
    expect([await moved(), await moved({ 1: action(2) })]).toEqual(['valid', CHANGED]);
  });

  test('by naming another catalog', async () => {
    const twoFaced = prepared({
      30: catalog().replace('2 0 R', '31 0 R'),
      31: '<< /Type /Pages /Kids [32 0 R] /Count 1 >>',
      32: page('', '/Contents 33 0 R'),
      33: words('Pay 900'),
    });
    expect(await verdictOn(updated(twoFaced, {}, { trailer: '/Root 30 0 R' }))).toBe(CHANGED);
  });

  const overlaid = { 3: page('', '/Contents [4 0 R 30 0 R]') };
  const shifted = (by) => stream('', `/Subtype /Form /BBox [0 0 1 1] /Matrix [1 0 0 1 ${by} 0]`);
  const ofOtherParent = (entries) => page('', entries).replace('/Parent 2', '/Parent 30');
  test.each([
    [
      'by a fraction that the page magnifies',
      { 3: page().replace('/Font', '/XObject << /X 30 0 R >> /Font'), 30: shifted(5000.5) },
      { 30: shifted(5000.505) },
    ],
    [
      'by letting a page inherit annotations',
      {
        2: OBJECTS[2].replace('/Count', '/Annots [30 0 R] /Count'),
        3: page().replace(/\/Annots \[.*?\]/, '/Annots []'),
        30: NOTE[30],
      },
      { 3: page().replace(/\/Annots \[.*?\]/, '') },
    ],
    [
      'by undoing the crop of a parent outside the tree',
      { 3: ofOtherParent(''), 30: '<< /CropBox [0 0 595 600] >>' },
      { 3: ofOtherParent('/CropBox [0 0 595.275591 792]') },
    ],
    ['by supplying an object that was missing', overlaid, { 30: words('and 900') }],
    ['by freeing an overlay', { ...overlaid, 30: look() }, { 30: null }],
    ['by rewriting contents that double as metadata', { 1: catalog('/Metadata 4 0 R') }, NEW_TEXT],
    [
      'by rewriting contents that double as validation data',
      { 1: catalog('/DSS << /Certs [4 0 R] >>') },
      NEW_TEXT,
    ],
    [
      'by switching a layer off',
      { 1: catalog('/OCProperties << /OCGs [31 0 R] /D 30 0 R >>'), 30: '<< >>', 31: '<< /Type /OCG >>' },
      { 30: '<< /OFF [31 0 R] >>' },
    ],
  ])('%s', async (_, before, after) => {
    expect(await verdictOn(prepared(before))).toBe('valid');
    expect(await verdictOn(updated(prepared(before), after))).toBe(CHANGED);
  });

  test('by padding a file to the length at which pdf.js takes its first page from elsewhere', async () => {
    const start = bytesOf(
      '%PDF-1.7\n31 0 obj\n<< /Linearized 1 /L 20000 /O 32 /N 1 /H [1 1] /E 1 /T 1 >>\nendobj\n',
    );
    const bytes = signedAsManager(updated(start, { ...OBJECTS, 32: page('', '') }));
    expect(await verdictOn(bytes)).toBe('valid');
    expect(await verdictOn(bytesOf(textOf(bytes).padEnd(20_000)))).toBe(CHANGED);
  });

  test('by lowering the count of objects', async () => {
    expect(await verdictOn(updated(prepared({ ...overlaid, 30: look() }), {}, { size: 20 }))).toBe(CHANGED);
  });
});

describe('an addition that viewers could read in two ways is a change', () => {
  const object = `4 0 obj\n${words('Pay 900')}\nendobj\n`;
  const appended = (text) => bytesOf(textOf(once) + text);
  test.each(
    Object.entries({
      'an object without a table': appended(object),
      'an object and a trailer without a table': appended(`${object}trailer\n<< /Root 1 0 R >>\n%%EOF\n`),
      'an ending that names the old table': appended(
        object + textOf(once).slice(textOf(once).lastIndexOf('startxref')),
      ),
      'an object that the table leaves out': updated(once, {}, { unlisted: object }),
      'an object inside a stream': updated(once, { 30: stream(object) }),
      'an object inside a comment': updated(once, {}, { unlisted: '% 5 0 obj << >> endobj\n' }),
      'a widely spaced object inside a stream': updated(once, {
        30: stream(object.replace(' ', ' '.repeat(30))),
      }),
      'a reference that leads nowhere': updated(once, { 1: catalog('/Metadata 77 0 R') }),
      'a trailer inside a stream': updated(once, { 30: stream('trailer << /Root 31 0 R >>') }),
      'a trailer that names a catalog of its own': updated(
        updated(once, { 30: catalog() }, { trailer: '/Root 30 0 R' }),
        {},
      ),
      'a table with a false offset': updated(once, { 30: 20 }),
      'a table that goes back to an earlier copy': updated(updated(once, NEW_TEXT), { 4: offsetOf(once, 4) }),
      'a key that is there twice': updated(once, { 3: page('', '/Contents 30 0 R /Contents 4 0 R') }),
      'a table in a circle': replaced(updated(once, {}), /\/Prev \d+(?![^]*\/Prev)/, `/Prev ${once.length}`),
      encryption: updated(once, {}, { trailer: '/Root 1 0 R /Encrypt << /Filter /Standard >>' }),
      'a web page': appended('<html>Session expired</html>'),
      'a comment': appended('% more'),
    }),
  )('%s', async (_, bytes) => {
    expect(await verdictOn(bytes)).toBe(CHANGED);
  });

  test('but a page may keep a reference that led nowhere', async () => {
    const objects = { 3: page('77 0 R') };
    expect(await verdictOn(updated(signedAsManager(pdfOf(objects)), objects))).toBe('valid');
  });

  test('but white space after the end is none', async () => {
    expect(await verdictOn(appended('\r\n\0\0'))).toBe('valid');
  });
});
