import path from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { formatsFor } from '../../../src/core/formats/index.ts';
import { sign } from '../../../src/core/index.ts';
import { newFile } from '../../support/files.ts';
import {
  ca,
  colleague,
  ecPerson,
  person,
  replaced,
  reportOn,
  signed,
  trusting,
  verdictOn,
} from '../../support/formats.ts';
import {
  bytesOf,
  catalog,
  certification,
  field,
  form,
  page,
  pdfOf,
  signedAsManager,
  textOf,
} from '../../support/pdf.ts';
import { signerOf } from '../../support/pki.ts';

const BOX = { page: 1, rectangle: [300, 40, 500, 90] };

describe.each(
  Object.entries({
    'a plain table': pdfOf(),
    'object streams': pdfOf({}, { table: 'stream' }),
    'a hybrid table': pdfOf({}, { table: 'hybrid' }),
    'its form inside the catalog': pdfOf({ 1: catalog().replace('6 0 R', form()) }),
    'a field that the form does not list': pdfOf({ 6: '<< /Fields [] >>' }),
    'a field apart from its widget': pdfOf({
      6: form().replace('8 0 R', '30 0 R'),
      8: '<< /Subtype /Widget /Parent 30 0 R /Rect [72 100 272 150] >>',
      30: '<< /FT /Sig /T (Manager) /Kids [8 0 R] >>',
    }),
    'a stamp, and names with escapes': pdfOf({
      3: page('30 0 R 31 0 R', '/Contents 4 0 R /#23DF /a#2fb#'),
      30: '<< /Subtype /Stamp /Name /#23dfYY /Rect [0 0 9 9] >>',
      31: '<< /Subtype /Text /Rect [0 0 1e1 --9] >>',
    }),
    'bytes before and after it': bytesOf(`\xef\xbb\xbf${textOf(pdfOf())}\0\0junk`),
  }),
)('a PDF with %s', (_, original) => {
  test('is signed three times, and keeps its bytes and its earlier signatures', async () => {
    const first = await signed(original, 'pdf');
    const second = await signed(first, 'pdf', {
      by: ecPerson,
      hash: 'sha384',
      place: { field: 'Manager' },
      comment: 'Geprüft (2)',
    });
    const third = await signed(second, 'pdf', { by: colleague, hash: 'sha512', place: BOX });
    expect(third.subarray(0, original.length)).toEqual(original);
    expect(await reportOn(third)).toMatchObject({
      verdict: 'valid',
      signatures: [
        { algorithm: 'RSA-SHA256' },
        { algorithm: 'ECDSA-SHA384', role: 'In the field "Manager"' },
        { algorithm: 'RSA-SHA512' },
      ],
      documents: [first, second, third].map(({ length }) => ({ size: length, signedBy: [0, 1, 2] })),
      details: [{ value: 'Geprüft (2)', signedBy: [1] }],
    });
  });
});

test('a PDF becomes a .dcarcsf unless the format is named', async () => {
  const file = newFile('report.pdf', pdfOf());
  const nameOf = async (options) =>
    path.basename((await sign(file, signerOf(person, [ca]), { ...trusting, ...options })).file);
  expect([await nameOf(), await nameOf({ format: 'pdf' })]).toEqual([
    'report.pdf.dcarcsf',
    'report.signed.pdf',
  ]);
});

test('the offer lists the fields that can still be signed', async () => {
  const bytes = pdfOf({
    3: page('30 0 R 31 0 R'),
    6: form('30 0 R 31 0 R'),
    30: field('Unseen', '', '0 0 0 0'),
    31: field('Locked', '/Ff 1'),
  });
  const offers = await formatsFor(newFile('a.pdf', signedAsManager(bytes)));
  expect(offers[0].name).toBe('dcarcsf');
  expect(offers.find(({ name }) => name === 'pdf')).toMatchObject({
    obstacle: null,
    emptyFields: [
      { name: 'Reviewer', page: 1, rectangle: [72, 100, 272, 150] },
      { name: 'Unseen', page: null },
    ],
  });
});

test('a certified file that allows it is signed', async () => {
  const certified = signedAsManager(pdfOf(), { entries: certification(2) });
  expect(await verdictOn(await signed(certified, 'pdf', { place: { field: 'Reviewer' } }))).toBe('valid');
});

test.each([
  ['is no PDF', 'text', {}, 'not a PDF'],
  ['is cut short', pdfOf().subarray(0, 600), {}, 'cut short'],
  ['is encrypted', pdfOf({}, { trailer: '/Root 1 0 R /Encrypt << >>' }), {}, 'encrypted'],
  ['is certified against it', signedAsManager(pdfOf(), { entries: certification(1) }), {}, 'forbids'],
  ['has a broken signature', replaced(signedAsManager(), 'Pay 100', 'Pay 900'), {}, 'content-changed'],
  ['is a dynamic form', pdfOf({ 1: catalog('/NeedsRendering true') }), {}, 'XFA'],
  ['is to be signed with SHA-1', pdfOf(), { hash: 'sha1' }, 'SHA-256 or better'],
  ['is to lose its signatures', signedAsManager(), { resign: 'replace' }, 'earlier signatures'],
  ['has that field signed', signedAsManager(), { place: { field: 'Manager' } }, 'Choose one of "Reviewer"'],
  ['lacks that page', pdfOf(), { place: { ...BOX, page: 2 } }, 'no page 2'],
  [
    'has no room for that box',
    pdfOf(),
    { place: { page: 1, rectangle: [500, 40, 700, 90] } },
    'within 0,0,595,792',
  ],
  ['is given no numbers', pdfOf(), { place: { page: 1, rectangle: [0, 0, NaN, 90] } }, 'that box'],
  ['would be covered', signedAsManager(), { place: { page: 1, rectangle: [0, 0, 590, 700] } }, 'smaller'],
])('a file that %s is refused before the PIN', async (_, bytes, options, words) => {
  const signer = { ...signerOf(person, [ca]), unlock: vi.fn() };
  await expect(
    sign(newFile('a.pdf', bytes), signer, { ...trusting, format: 'pdf', ...options }),
  ).rejects.toThrow(words);
  expect(signer.unlock).not.toHaveBeenCalled();
});

test("a field's lock is repeated in its signature", async () => {
  const locking = pdfOf({ 8: field('Manager', '/Lock << /Action /Include /Fields [(Amount)] >>') });
  const bytes = await signed(locking, 'pdf', { place: { field: 'Manager' } });
  expect(textOf(bytes)).toMatch(
    /\/FieldMDP[^]*\/TransformParams <<\s+\/Action \/Include\s+\/Fields \[ \(Amount\) \]/,
  );
  expect(await verdictOn(await signed(bytes, 'pdf'))).toBe('valid');
});
